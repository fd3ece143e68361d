# The reliable change is that of NHS Talking Therapies. Two answers may be missing.
id: phq9
name: Patient Health Questionnaire (PHQ-9)
source: Kroenke, Spitzer and Williams (2001)
other_names: [phq, dpq]
higher_is: worse
items: 9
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
    loinc: 44261-6
    items: all
    min_answered: 0.77
    bands: {minimal: 0, mild: 5, moderate: 10, moderately_severe: 15, severe: 20}
    cutoff: 10
    reliable_change: 6
    model: grm
risk_items: {phq9_9: {at_least: 1}}
labels: {phq9_1: interest, phq9_2: mood, phq9_3: sleep, phq9_4: energy, phq9_5: appetite,
  phq9_6: self-worth, phq9_7: concentration, phq9_8: movement, phq9_9: self-harm}
key_words:
  phq9_1: [interest pleasure, little interest]
  phq9_2: [depressed hopeless, down depressed]
  phq9_3: [sleep, asleep]
  phq9_4: [tired, energy]
  phq9_5: [appetite, overeat]
  phq9_6: [bad yourself, failure]
  phq9_7: [concentrat]
  phq9_8: [slowly, fidgety, moving speaking]
  phq9_9: [dead, hurting yourself, thoughts better, suicid, self harm]
loinc: {phq9_1: 44250-9, phq9_2: 44255-8, phq9_3: 44259-0, phq9_4: 44254-1, phq9_5: 44251-7,
  phq9_6: 44258-2, phq9_7: 44252-5, phq9_8: 44253-3, phq9_9: 44260-8}
