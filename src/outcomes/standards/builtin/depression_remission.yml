# HEDIS also asks for a diagnosis of depression, an age of 12 or more and an index score within its
# intake year, and it excludes some conditions. docs/indicators.md lists the differences.
id: depression_remission
name: Depression remission or response
source: After NCQA's HEDIS measure Depression Remission or Response (DRR-E)
note: These count from each episode's first PHQ-9 over 9, and take the last score in days 120 to 240.
reviews:
  follow_up: {from: 120, to: 240, take: last, after: first_case}
indicators:
  followed_up:
    {name: Had a PHQ-9 four to eight months on, scale: phq9.total, at: follow_up, met: seen}
  remission:
    name: PHQ-9 under 5 at four to eight months
    scale: phq9.total
    at: follow_up
    met: {at_most: 4.999}    # A prorated total need not be whole.
    missing: not_met
  response:
    name: PHQ-9 down by half at four to eight months
    scale: phq9.total
    at: follow_up
    met: {improved_percent: 50}
    missing: not_met
