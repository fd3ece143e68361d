{{ catalogue(ref('builtin_invalid_profiles'), source('inputs', 'user_invalid_profiles')) }}
