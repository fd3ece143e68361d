# The cutoff and the reliable change are those of NHS Talking Therapies. Two answers may be missing.
id: gad7
name: Generalised Anxiety Disorder scale (GAD-7)
source: Spitzer, Kroenke, Williams and Löwe (2006)
other_names: [gad]
higher_is: worse
items: 7
unscored_questions: 1
responses: {0: Not at all, 1: Several days, 2: More than half the days, 3: Nearly every day}
other_labels:
  More than half the days: [Over half the days, More than half, More than half the time,
    Half the days or more]
  Nearly every day: [Almost every day, Nearly everyday, Almost everyday, Nearly daily]
  Not at all: [Not at all sure]
answer_loinc: {0: LA6568-5, 1: LA6569-3, 2: LA6570-1, 3: LA6571-9}
scales:
  total:
    loinc: 70274-6
    items: all
    min_answered: 0.71
    bands: {minimal: 0, mild: 5, moderate: 10, severe: 15}
    cutoff: 8
    reliable_change: 4
    model: grm
labels: {gad7_1: nervousness, gad7_2: control of worry, gad7_3: extent of worry,
  gad7_4: relaxation, gad7_5: restlessness, gad7_6: irritability, gad7_7: fear}
key_words:
  gad7_1: [nervous, on edge]
  gad7_2: [control worry, stop worry]
  gad7_3: [worry too much, worry different]
  gad7_4: [relax]
  gad7_5: [sit still]
  gad7_6: [annoyed, easily irritable]
  gad7_7: [afraid, awful]
loinc: {gad7_1: 69725-0, gad7_2: 68509-9, gad7_3: 69733-4, gad7_4: 69734-2, gad7_5: 69735-9,
  gad7_6: 69689-8, gad7_7: 69736-7}
