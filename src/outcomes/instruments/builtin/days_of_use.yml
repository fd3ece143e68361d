# Days of use in the last 28, as the TOP, the ATOP and a timeline follow-back record them. A form with
# 30 days' recall needs a copy of this file with its own range. England's thresholds for reliable
# change (Marsden and colleagues, 2011) have not been confirmed, so none is given.
id: days_of_use
name: Days of use
source: The Treatment Outcomes Profile (Marsden and colleagues, 2008)
higher_is: worse
other_names: [top, atop, tlfb]
units: days
well_side: abstinent
scales:
  opiates: {range: [0, 28], cutoff: 1, other_names: [opioids, heroin, illicit opiates, illicit opioids]}
  crack: {range: [0, 28], cutoff: 1, other_names: [crack cocaine]}
  cocaine: {range: [0, 28], cutoff: 1, other_names: [powder cocaine]}
  amphetamines: {range: [0, 28], cutoff: 1, other_names: [methamphetamine]}
  cannabis: {range: [0, 28], cutoff: 1, other_names: [marijuana]}
  benzodiazepines: {range: [0, 28], cutoff: 1, other_names: [benzos]}
  alcohol: {range: [0, 28], cutoff: 1, other_names: [drinking]}
  injecting: {range: [0, 28], cutoff: 1, well_side: not injecting, other_names: [injected, injection]}
