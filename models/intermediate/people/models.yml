models:
  - name: int_pending_persons
    description: >-
      One row for each person whom a load has touched since the last build. Everyone, in a full
      build.
  - name: int_pending_episodes
    description: >-
      One row for each episode of a pending person, with its service and arm at baseline.
  - name: int_pending_assessments
    description: >-
      One row for each current assessment of a pending person, placed in its episode's order.
