{{ catalogue(ref('builtin_choices'), source('inputs', 'user_choices')) }}
