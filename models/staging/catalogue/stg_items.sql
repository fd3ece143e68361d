{{ catalogue(ref('builtin_items'), source('inputs', 'user_items')) }}
