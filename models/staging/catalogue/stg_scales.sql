{{ catalogue(ref('builtin_scales'), source('inputs', 'user_scales')) }}
