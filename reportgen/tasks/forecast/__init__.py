"""The tasks of V. I. Kubich’s manual on forecasting the reliability and life of vehicles."""
