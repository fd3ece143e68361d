# The demo workspace. Everything in inbox/ is simulated.
occasions: [pre, week_1, post, month_6]
attributes: [sex, age, abstinent]

effects: {reference_arm: usual}

services:
  case_mix: [age, sex]
  joint: {mood: [phq9.total, gad7.total]}

validation:
  arc: {factors: 1, groups: [sex]}
  barc10: {groups: [sex], retest: [pre, week_1], criterion: {attribute: abstinent, positive: 1}}
  hrqolda: {factors: 1}
  sure: {factors: 5, groups: [sex], retest: [pre, week_1]}
  bipf: {groups: [sex]}

report: {on_refresh: true, title: Outcomes at twelve simulated services}
