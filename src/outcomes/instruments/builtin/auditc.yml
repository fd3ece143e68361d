# The AUDIT's first three questions. Checked against eMentalHealth.ca and the Awell score library.
# The skip is the AUDIT manual's. Many UK services use a cutoff of 5 for all.
id: auditc
name: AUDIT consumption questions (AUDIT-C)
source: Bush and colleagues (1998); Bradley and colleagues (2003)
higher_is: worse
items: 3
responses: {0: Never, 1: Less than monthly, 2: Monthly, 3: Weekly, 4: Daily or almost daily}
other_labels:
  1 or 2: [1 to 2, 0 to 2]
  3 or 4: [3 to 4]
  5 or 6: [5 to 6]
  7 to 9: ['7, 8 or 9']
  Daily or almost daily: [Daily, Almost daily]
overrides:
  - items: [auditc_1]
    responses: {0: Never, 1: Monthly or less, 2: 2 to 4 times a month, 3: 2 to 3 times a week, 4: 4
      or more times a week}
  - {items: [auditc_2], responses: {0: 1 or 2, 1: 3 or 4, 2: 5 or 6, 3: 7 to 9, 4: 10 or more}}
skips:
  - {when: {auditc_1: 0}, items: [auditc_2, auditc_3], as: 0}
scales:
  total:
    loinc: 75626-2
    cutoff: 4
    cutoff_by: {sex: {male: 4, m: 4, man: 4, men: 4, female: 3, f: 3, woman: 3, women: 3}}
    note: The cutoff is 4 for men and 3 for women.
labels: {auditc_1: drinking frequency, auditc_2: typical quantity, auditc_3: heavy occasions}
same_as: {auditc_1: audit_1, auditc_2: audit_2, auditc_3: audit_3}
key_words:
  auditc_1: [often drink containing]
  auditc_2: [typical day]
  auditc_3: [one occasion, single occasion]
