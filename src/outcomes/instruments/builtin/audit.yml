# The bands and the two skips are those of the World Health Organization's manual.
id: audit
name: Alcohol Use Disorders Identification Test
source: Babor, Higgins-Biddle, Saunders and Monteiro (2001)
higher_is: worse
items: 10
responses: {0: Never, 1: Less than monthly, 2: Monthly, 3: Weekly, 4: Daily or almost daily}
other_labels:
  1 or 2: [1 to 2, 0 to 2]
  3 or 4: [3 to 4]
  5 or 6: [5 to 6]
  7 to 9: ['7, 8 or 9']
  Daily or almost daily: [Daily, Almost daily]
  'Yes, but not in the last year': ['Yes, but not in the past year', 'Yes, not in the last year']
  'Yes, during the last year': ['Yes, in the last year', 'Yes, during the past year',
    'Yes, in the past year']
overrides:
  - items: [audit_1]
    responses:
      0: Never
      1: Monthly or less
      2: 2 to 4 times a month
      3: 2 to 3 times a week
      4: 4 or more times a week
  - {items: [audit_2], responses: {0: 1 or 2, 1: 3 or 4, 2: 5 or 6, 3: 7 to 9, 4: 10 or more}}
  - items: [audit_9, audit_10]
    responses: {0: 'No', 2: 'Yes, but not in the last year', 4: 'Yes, during the last year'}
skips:
  - when: {audit_1: 0}
    items: [audit_2, audit_3, audit_4, audit_5, audit_6, audit_7, audit_8]
    as: 0
  - {when: {audit_2: 0, audit_3: 0}, items: [audit_4, audit_5, audit_6, audit_7, audit_8], as: 0}
scales:
  total:
    items: all
    loinc: 75624-7
    bands: {low_risk: 0, hazardous: 8, harmful: 16, possible_dependence: 20}
  consumption: {items: [audit_1, audit_2, audit_3]}
key_words:
  audit_1: [often drink containing]
  audit_2: [typical day]
  audit_3: [one occasion, single occasion]
  audit_4: [able stop]
  audit_5: [expected]
  audit_6: [morning]
  audit_7: [guilt, remorse]
  audit_8: [remember night]
  audit_9: [injured]
  audit_10: [cut down, concerned drinking]
