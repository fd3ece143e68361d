# The GAD-2's two questions, then the PHQ-2's. Some forms put the PHQ-2's first. Checked against the
# NINDS common data elements and the Rehabilitation Measures Database.
id: phq4
name: Patient Health Questionnaire for anxiety and depression (PHQ-4)
source: Kroenke, Spitzer, Williams and Löwe (2009)
higher_is: worse
items: 4
responses: {0: Not at all, 1: Several days, 2: More than half the days, 3: Nearly every day}
other_labels:
  More than half the days: [Over half the days, More than half, More than half the time,
    Half the days or more]
  Nearly every day: [Almost every day, Nearly everyday, Almost everyday, Nearly daily]
  Not at all: [Not at all sure]
answer_loinc: {0: LA6568-5, 1: LA6569-3, 2: LA6570-1, 3: LA6571-9}
scales:
  total: {bands: {none: 0, mild: 3, moderate: 6, severe: 9}, loinc: 70272-0}
  anxiety: {items: [phq4_1, phq4_2], cutoff: 3}
  depression: {items: [phq4_3, phq4_4], cutoff: 3}
same_as: {phq4_1: gad7_1, phq4_2: gad7_2, phq4_3: phq9_1, phq4_4: phq9_2}
labels: {phq4_1: nervousness, phq4_2: control of worry, phq4_3: interest, phq4_4: mood}
key_words:
  phq4_1: [nervous, on edge]
  phq4_2: [control worry, stop worry]
  phq4_3: [interest pleasure, little interest]
  phq4_4: [depressed hopeless, down depressed]
