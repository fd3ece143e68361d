{{ catalogue(ref('builtin_derivations'), source('inputs', 'user_derivations')) }}
