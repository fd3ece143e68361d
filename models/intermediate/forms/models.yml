models:
  - name: int_checked_forms
    description: >-
      One row for each episode's last form on an instrument, if it had an earlier one, and for any
      form that contradicts itself. A form is straight-lined if it has one answer throughout.
  - name: int_form_counts
    description: >-
      One row for each instrument, service and kind of odd last form, with how many its clients'
      other forms would lead one to expect.
