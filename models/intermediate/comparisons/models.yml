models:
  - name: int_case_mix_terms
    description: >-
      One row for each pair of an episode's case-mix terms, with their product.
  - name: int_case_mix_products
    description: >-
      The cross-products that comparing services needs, by scale, service and quarter.
  - name: int_episode_groups
    description: >-
      One row for each episode and way of grouping it, with its group. For an initiative, that is
      before, after, others_before or others_after, with the month of starting.
  - name: int_compared_results
    description: >-
      One row for each outcome of an episode and way of grouping it, with its baseline as x and
      its last score, or 1 or 0, as y.
  - name: int_group_cells
    description: >-
      One row of counts for each outcome, group, service, month of starting and clinician.
  - name: int_group_products
    description: >-
      The cross-products of each row of int_group_cells.
  - name: int_staff_attributes
    description: >-
      One row for each attribute that names a member of staff, and so is never public.
  - name: int_groupings
    description: >-
      One row for each attribute or field whose groups are compared.
