# Types and ranges of the settings. Their defaults and meanings are in config/config.yaml.
# A path marked `input-file` must exist and counts by its content; one marked `installation` counts by its name.
$schema: https://json-schema.org/draft/2020-12/schema
$defs:
  files: &files {type: array, items: {type: string, format: input-file}}
  language: &language
    type: [string, "null"]
    pattern: '^[A-Za-z]{2,8}([-_@.][A-Za-z0-9]+)*$'
    description: a language code such as en or pt-BR
  count: &count {type: integer, minimum: 0}
  positive: &positive {type: integer, minimum: 1}
  weight: &weight {type: number, minimum: 0}
  switch: &switch {type: boolean}
  installation: &installation {type: [string, "null"], format: installation}
  mode: &mode {type: string}  # modes/registry.py has the names

type: object
additionalProperties: false
properties:
  memories: *files
  source: *language
  target: *language
  dev: *files
  test: *files
  background: *files
  monolingual: *files
  corrections: *files
  documents:
    type: object
    properties:
      source: *files
      target: *files
  relative_to: {type: string}
  input:
    type: object
    properties:
      encoding: {type: [string, "null"]}
  text:
    type: object
    properties:
      patterns: {type: array, items: {type: string}}
      tag_map: {type: [string, "null"], format: input-file}
      tokeniser: {enum: [builtin, moses]}
      tags_as_words: *switch
  held_out:
    type: object
    properties:
      dev: *count
      test: *count
      largest_share: {type: number, minimum: 0, maximum: 0.4}
  cleaning:
    type: object
    properties:
      max_words: {type: integer, minimum: 1, maximum: 200}
      max_ratio: {type: number, minimum: 1}
  checks:
    type: object
    properties:
      demote_suspects: {type: boolean}
  language_model:
    type: object
    properties:
      order: {type: integer, minimum: 1, maximum: 9}
  alignment:
    type: object
    properties:
      model: {enum: [gibbs, eflomal, ibm4, hmm, fast_align, giza, mgiza]}
      path: *installation
      samplers: *positive
      part_size: *positive
      seed: *count
      symmetrisation: {enum: [grow-diag-final-and, grow-diag-final, grow-diag, union, intersection]}
  phrases:
    type: object
    properties:
      max_length: {type: integer, minimum: 1, maximum: 12}
      smoothing: {enum: [kneser_ney, none]}
      table_size: *count
      quantise: *switch
  reordered:
    type: object
    properties:
      realign: *switch
      max_length: {type: integer, minimum: 1, maximum: 12}
      min_count: *positive
  neural:
    type: object
    properties:
      enabled: *switch
      budget: *positive
      epochs: *positive
      seed: *count
  nmt:
    type: object
    properties:
      model: {type: [string, "null"]}
      folder: {type: [string, "null"], format: input-file}
      optional: *switch
      budget: *count
      epochs: *positive
      learning_rate: {type: number, exclusiveMinimum: 0}
      seed: *count
      retrain_at: {type: number, minimum: 0, maximum: 1}
      beam_size: {type: integer, minimum: 1, maximum: 32}
  treebank:
    type: object
    properties:
      skip: {enum: [1, 2]}
      span1: *switch
      max_words: {type: integer, minimum: 1, maximum: 200}
      search: {enum: [greedy, full]}
      budget: *positive
      rescore: *switch
  parsed:
    type: object
    properties:
      enabled: *switch
      source: &parser
        type: object
        properties:
          files: *files
          command: {type: [string, "null"]}
          udpipe: {type: [string, "null"], format: input-file}
          training: *files
          epochs: *positive
          use: {enum: [tree, tagged, string]}
      target: *parser
      gold: *files
      model: {type: [string, "null"], format: input-file}
      threshold: &share {type: number, minimum: 0, maximum: 1}
      high_recall:
        type: object
        properties:
          enabled: *switch
          leaf_ratio: *share
          linked_leaves: *share
          fuzzy_margin: *share
          normaliser: {type: number, exclusiveMinimum: 0}
  decoder:
    type: object
    properties:
      pop_limit: *positive
      beam_width: {type: number, exclusiveMinimum: 0}
      distortion_limit: {type: integer, minimum: 0, maximum: 30}
      table_limit: *positive
  seeding:
    type: object
    properties:
      threshold: {type: number, minimum: 0, maximum: 100}
      matches: *positive
      token_matches: *count
  tuning:
    type: object
    properties:
      enabled: *switch
      rounds: *positive
      nbest: *positive
      regularisation: *weight
      seed: *count
  moses:
    type: object
    properties:
      path: *installation
      train: *switch
      decode: *switch
  grammar:
    type: object
    properties:
      enabled: *switch
      max_words: {type: integer, minimum: 1, maximum: 200}
      edge_labels: *switch
      target_trees: *files
      search:
        type: object
        properties:
          rule_weight: *weight
          tree_weight: *weight
          order_weight: *weight
          inverse_weight: *weight
          lexical_weight: *weight
          language_model_weight: *weight
          word_cost: {type: number}
          rule_cost: {type: number}
          back_off_cost: {type: number}
          probability_weight: *weight
          edge_cost: {type: number}
          monotone_weight: *weight
          swap_cost: {type: number}
          omission_cost: *weight
          addition_cost: *weight
          neural_word_weight: *weight
          neural_weight: *weight
          max_span: *positive
          translations: {type: integer, minimum: 1, maximum: 1000}
          beam_size: {type: integer, minimum: 1, maximum: 1000}
  patterns:
    type: object
    properties:
      enabled: *switch
      transducers: *files
      pos_lexicons: *files
      dictionaries: *files
      fillers: {type: array, items: {type: string}}
      max_length: {type: integer, minimum: 1, maximum: 12}
      search:
        type: object
        properties:
          length_weight: *weight
          probability_weight: *weight
          language_model_weight: *weight
          acoustic_weight: *weight
          word_cost: {type: number}
          slot_cost: {type: number}
          length_benefit: {enum: [power, exponential]}
          tolerant: {enum: [segments, all]}
          edge_cost: {type: number}
          monotone_weight: *weight
          swap_cost: {type: number}
          omission_cost: *weight
          addition_cost: *weight
          neural_word_weight: *weight
          neural_weight: *weight
          filler_cost: {type: number, minimum: 0.5}
          content_cost: {type: number, minimum: 0.5}
          edit_limit: {type: number, minimum: 0, maximum: 16}
          translations: {type: integer, minimum: 1, maximum: 1000}
          beam_size: {type: integer, minimum: 1, maximum: 1000}
  translation:
    type: object
    properties:
      mode: *mode
  evaluation:
    type: object
    properties:
      modes: {type: array, items: *mode}
  incremental:
    type: object
    properties:
      enabled: *switch
      full_build_at: {type: number, minimum: 0, maximum: 1}
  shard_size: *positive
  sweep: {type: object}
