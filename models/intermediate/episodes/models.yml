models:
  - name: int_record_keepers
    description: >-
      One row for each service whose files record referrals or ends. Two more rows cover the dated
      and the undated assessments that name no service.
  - name: int_episode_rows
    description: >-
      Step 1. One row for each stored row about an episode, with the date by which that episode is
      known. Like all the steps, it holds only the people in this build.
  - name: int_episode_names
    description: >-
      Step 2. One row for each episode that is known by a date, with its name or number.
  - name: int_episode_records
    description: >-
      Step 3. The rows of step 1, each with its episode, and without an end that a later row took
      back. A reason for ending is given as the ending that it stands for.
  - name: int_episode_dates
    description: >-
      Step 4. One row for each recorded episode, with the dates that its latest records give.
  - name: int_duplicate_episodes
    description: >-
      Step 5. One row for each recorded episode that is another one entered again. From here on, its
      assessments belong to that other one.
  - name: int_episode_windows
    description: >-
      Step 6. One row for each recorded episode that is no duplicate, with the days that it covers.
  - name: int_day_placements
    description: >-
      Step 7. One row for each day with an assessment that names no episode. Its placement is inside
      an episode, outside every one, or unclear.
  - name: int_assessment_placements
    description: >-
      Step 8. One row for each stored assessment, with its placement and its episode.
  - name: int_episode_list
    description: >-
      Step 9. One row for each episode. A person's assessments that are outside every episode have a
      row too, with no episode, and so do the unclear ones.
  - name: int_episode_visits
    description: >-
      Step 10. One row for each episode and each visit that can say what its service, arm and
      attributes were, in order from the first and from the last.
  - name: int_episode_services
    description: >-
      Step 11. The rows of step 9, each with its services and its arm at baseline.
  - name: int_episode_details
    description: >-
      Step 12. One row for each episode that a record describes, with any doubt about its dates.
  - name: int_deaths
    description: >-
      Step 13. One row for each person with an episode that ended in death. The day of the death is
      null if it is not recorded, or is in doubt.
  - name: int_assessments
    description: >-
      Step 14. One row for each current assessment, placed in its episode's order.
  - name: int_episode_spans
    description: >-
      Step 15. One row for each assessed episode: its first and last dates, and its gaps. The mart
      episodes then gives each its state.
  - name: int_person_issues
    description: >-
      One row for each problem with an assessment's date, occasion or placement, for everyone.
  - name: int_endings
    description: >-
      One row for each known reason for ending, with the ending that it stands for, or not_ended.
