{{ catalogue(ref('builtin_bands'), source('inputs', 'user_bands')) }}
