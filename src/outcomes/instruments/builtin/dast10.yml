# Checked against Australia's Comorbidity Guidelines and NIDA's common data elements. Many systems
# store the third item already reversed, and some forms word it the other way round.
id: dast10
name: Drug Abuse Screening Test (DAST-10)
source: Skinner (1982); Yudko, Lozhkina and Fouts (2007)
other_names: [dast]
higher_is: worse
items: 10
responses: {0: 'No', 1: 'Yes'}
reverse: [dast10_3]
scales:
  total:
    loinc: 82667-7
    bands: {none: 0, low: 1, moderate: 3, substantial: 6, severe: 9}
    cutoff: 3
    model: 2pl
labels: {dast10_1: non-medical use, dast10_2: polydrug use, dast10_3: control over use,
  dast10_4: memory effects, dast10_5: guilt, dast10_6: family complaints, dast10_7: family neglect,
  dast10_8: illegal acts, dast10_9: withdrawal, dast10_10: medical harm}
