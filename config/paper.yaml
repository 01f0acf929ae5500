# The settings of Zhechev and van Genabith (2010), "Seeding Statistical Machine Translation with Translation Memory
# Output through Tree-Based Structural Alignment". Use with --configfile config/paper.yaml.
text:
  tokeniser: moses
  tags_as_words: true
checks:
  demote_suspects: false
language_model:
  order: 3
alignment:
  model: ibm4
phrases:
  max_length: 3
  smoothing: none
  table_size: 0
  quantise: false
reordered:
  realign: true
  min_count: 1
neural:
  enabled: false
seeding:
  threshold: 50
tuning:
  enabled: false
translation:
  mode: xml
evaluation:
  modes: [tm, direct, xml]
