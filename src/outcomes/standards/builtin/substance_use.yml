# These follow the ideas of England's National Drug Treatment Monitoring System (NDTMS), but are not
# its official figures. docs/indicators.md lists the differences.
id: substance_use
name: Substance use treatment
source: After the NDTMS outcome measures, and the Treatment Outcomes Profile (Marsden and colleagues, 2008)
note: >-
  Abstinence and reduction are over 28 days, among those who used that substance at the start. Six
  months is any day from 150 to 240 after starting, whether or not the person is still in treatment.
reviews:
  month_6: {from: 150, to: 240}
indicators:
  opiate_abstinence:
    name: Abstinent from opiates at six months
    scale: days_of_use.opiates
    among: {at_least: 1}
    at: month_6
    met: {at_most: 0}
  opiate_reduction:
    name: Opiate use at least halved at six months
    scale: days_of_use.opiates
    among: {at_least: 1}
    at: month_6
    met: {improved_percent: 50}
  crack_abstinence:
    name: Abstinent from crack at six months
    scale: days_of_use.crack
    among: {at_least: 1}
    at: month_6
    met: {at_most: 0}
  crack_reduction:
    name: Crack use at least halved at six months
    scale: days_of_use.crack
    among: {at_least: 1}
    at: month_6
    met: {improved_percent: 50}
  cocaine_abstinence:
    name: Abstinent from cocaine at six months
    scale: days_of_use.cocaine
    among: {at_least: 1}
    at: month_6
    met: {at_most: 0}
  cocaine_reduction:
    name: Cocaine use at least halved at six months
    scale: days_of_use.cocaine
    among: {at_least: 1}
    at: month_6
    met: {improved_percent: 50}
  amphetamine_abstinence:
    name: Abstinent from amphetamines at six months
    scale: days_of_use.amphetamines
    among: {at_least: 1}
    at: month_6
    met: {at_most: 0}
  amphetamine_reduction:
    name: Amphetamine use at least halved at six months
    scale: days_of_use.amphetamines
    among: {at_least: 1}
    at: month_6
    met: {improved_percent: 50}
  cannabis_abstinence:
    name: Abstinent from cannabis at six months
    scale: days_of_use.cannabis
    among: {at_least: 1}
    at: month_6
    met: {at_most: 0}
  cannabis_reduction:
    name: Cannabis use at least halved at six months
    scale: days_of_use.cannabis
    among: {at_least: 1}
    at: month_6
    met: {improved_percent: 50}
  benzodiazepine_abstinence:
    name: Abstinent from benzodiazepines at six months
    scale: days_of_use.benzodiazepines
    among: {at_least: 1}
    at: month_6
    met: {at_most: 0}
  benzodiazepine_reduction:
    name: Benzodiazepine use at least halved at six months
    scale: days_of_use.benzodiazepines
    among: {at_least: 1}
    at: month_6
    met: {improved_percent: 50}
  alcohol_abstinence:
    name: Abstinent from alcohol at six months
    scale: days_of_use.alcohol
    among: {at_least: 1}
    at: month_6
    met: {at_most: 0}
  alcohol_reduction:
    name: Alcohol use at least halved at six months
    scale: days_of_use.alcohol
    among: {at_least: 1}
    at: month_6
    met: {improved_percent: 50}
  reviewed: {name: Reviewed at six months, scale: days_of_use, at: month_6, met: seen, leave_out: [died]}
  retained: {name: Stayed twelve weeks or completed, stayed_days: 84}
  completed: {name: Completed treatment, ended_as: completed}
  no_return: {name: No return within six months of completing, no_return_days: 182}
  prompt_start: {name: Started within three weeks of referral, waited_days: 21}
