# Приклади з методичних вказівок ЗНТУ (2015). Прізвища вигадані.
course: forecast
student:
  name: Ґудзь Дар’я Євгенівна
  group: Т-115м
teacher: доц. Коваленко О. П.
year: 2026
tasks:
  trend:
    lives: [7, 10, 12, 15, null, 20]  # у вказівках даних немає; ці дають надруковану там пряму
    years: [2014, 2015, 2016]
    confidence: [0.68, 0.95, 0.997]
  maintenance:
    power: [18.4, 22.1, 36.8, 44.1, 57.4, 88.0, 121.0, 224.0]
    minutes: [16, 16, 18, 18, 18, 20, 24, 30]
    target: 300
    confidence: 0.9
  residual_life:
    part: зуб шестерні (товщина)
    nominal: 9.35
    deviations: [0.110, -0.158]
    measured: 8.76
    limit: 8.34
    mileage: 2200
    unit: мото-год
