{{ catalogue(ref('builtin_skips'), source('inputs', 'user_skips')) }}
