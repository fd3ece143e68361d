{{ catalogue(ref('builtin_scale_members'), source('inputs', 'user_scale_members')) }}
