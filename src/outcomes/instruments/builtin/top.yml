# The form's days of substance use and of injecting are the instrument days_of_use. This is the rest,
# but for the questions on crime, violence and caring for children. It has no total.
id: top
name: Treatment Outcomes Profile (TOP)
source: Marsden and colleagues (2008)
higher_is: better
scales:
  quality_of_life: {range: [0, 20], other_names: [qol, overall quality of life]}
  psychological_health: {range: [0, 20], other_names: [psychological, psych health]}
  physical_health: {range: [0, 20], other_names: [physical]}
  work: {range: [0, 28], units: days, other_names: [paid work, worked]}
  study: {range: [0, 28], units: days, other_names: [education, college, school]}
  housing_problem:
    range: [0, 1]
    higher_is: worse
    cutoff: 1
    well_side: housed
    other_names: [acute housing problem, homeless]
  eviction_risk:
    range: [0, 1]
    higher_is: worse
    cutoff: 1
    well_side: not at risk of eviction
    other_names: [at risk of eviction, risk of eviction, eviction]
