course: course.yaml
student:
  name: Савчук Ірина Олегівна
  group: АТ-22
  record_book: "0215"
teacher: доц. Коваленко О. П.
year: 2026
