{{ narrowed_by_sums(ref('int_ranges_after_first_sums')) }}
