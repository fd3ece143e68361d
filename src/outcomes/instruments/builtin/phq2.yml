# The first two questions of the PHQ-9. Checked against the Catalogue of Mental Health Measures and
# a published scoring table.
id: phq2
name: Patient Health Questionnaire (PHQ-2)
source: Kroenke, Spitzer and Williams (2003)
higher_is: worse
items: 2
responses: {0: Not at all, 1: Several days, 2: More than half the days, 3: Nearly every day}
other_labels:
  More than half the days: [Over half the days, More than half, More than half the time,
    Half the days or more]
  Nearly every day: [Almost every day, Nearly everyday, Almost everyday, Nearly daily]
  Not at all: [Not at all sure]
answer_loinc: {0: LA6568-5, 1: LA6569-3, 2: LA6570-1, 3: LA6571-9}
scales:
  total: {cutoff: 3, loinc: 55758-7}
labels: {phq2_1: interest, phq2_2: mood}
same_as: {phq2_1: phq9_1, phq2_2: phq9_2}
key_words:
  phq2_1: [interest pleasure, little interest]
  phq2_2: [depressed hopeless, down depressed]
