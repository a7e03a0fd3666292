# bez deštník
cs:
  bez deštník: Odešla 😀 bez deštník§. # bez deštník
  single: 'To''je bez deštník§'
  double: "Ode\u0161la \"bez\"\tbez deštník§\
    \ a dál"
  wrapped: Odešla bez
    deštník§ a zmokla.
  literal: |
    Odešla bez deštník§.
      Odsazeno.

  folded: >- # bez deštník
    Odešla bez
    deštník§.

    Konec.
  anchored: &a !!str Šla bez deštník§.
  alias: *a
  flow: [bez deštník§, {key: "bez deštník§"}]
  list:
    - bez deštník§ dál
    - 12
    - :deštník
  tagged: !secret bez deštník
  flag: no
