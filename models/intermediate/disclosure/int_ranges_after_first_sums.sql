{{ narrowed_by_sums(ref('int_ranges_of_own_cell')) }}
