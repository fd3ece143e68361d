{{ catalogue(ref('builtin_instruments'), source('inputs', 'user_instruments')) }}
