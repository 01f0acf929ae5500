# Every setting, with its default. docs/configuration.md says more, and how to override them.

memories: []                # translation memories, or folders of them
source: null                # source language code, such as en or en-US
target: null                # target language code
dev: []                     # files to tune on; without any, segments are held out
test: []                    # files to score on; without any, segments are held out
background: []              # translations from elsewhere, which fill the gaps of the memories and are never matches
monolingual: []             # plain text in the target language, for the language model
corrections: []             # translators' saved corrections; a build always adds its own corrections.jsonl
relative_to: .              # the folder from which relative paths in these settings start

documents:
  source: []                # text files that are not yet aligned by sentence, to be added to the memories
  target: []                # their translations, in the same order

input:
  encoding: null            # encoding of files that are not Unicode and do not declare theirs, such as cp1252

text:
  patterns: []              # regular expressions for variables of your own, which are kept as they are
  tag_map: null             # your own tag map: which tags' content is kept, and which is translated
  tokeniser: builtin        # or moses, to cut words as Moses's tokeniser does
  tags_as_words: false      # let the models see tags and place them

held_out:
  dev: 1000                 # segments held out for tuning
  test: 1000                # segments held out for evaluation
  largest_share: 0.05       # neither set takes more than this share of the memory

cleaning:
  max_words: 80             # longer pairs are not trained on, but remain as matches
  max_ratio: 9.0            # nor are pairs with one side this many times as long as the other

checks:
  demote_suspects: true     # pairs with a warning lose to sound ones in matching and training; false only lists them

language_model:
  order: 5                  # longest n-gram

alignment:
  model: gibbs              # gibbs, eflomal, ibm4, hmm or fast_align; or giza or mgiza, from your own installation
  path: null                # the folder with GIZA++ or mgiza, snt2cooc and mkcls
  samplers: 1               # chains of gibbs or eflomal to average; each costs as much again
  seed: 1                   # their seed
  part_size: 250000         # a larger corpus is aligned in equal parts of at most so many pairs, each a job
  symmetrisation: grow-diag-final-and  # or grow-diag-final, grow-diag, union, intersection

phrases:
  max_length: 7             # longest phrase, in words
  smoothing: kneser_ney     # of the phrase probabilities: kneser_ney or none
  table_size: 20            # translations kept for each source phrase; 0 keeps all
  quantise: true            # keep each score in one byte

reordered:                  # the second phrase table, from source text in target order, which mode xml uses
  realign: false            # align that text anew, as the 2010 paper does, instead of moving the links with the words
  max_length: 3             # longest phrase, if shorter than phrases.max_length
  min_count: 2              # pairs that were seen less often are left out

neural:
  enabled: true             # train a small neural model that helps mode hybrid choose
  budget: 5000000           # most words that it is trained on, repeats included; a core takes about 30 s a million
  epochs: 6                 # most passes over the memory; one of under 50,000 words gets 3
  seed: 1                   # seed of its start and of the order of the words

nmt:
  model: null               # a pretrained model for mode nmt: auto, a name on the Hugging Face hub, or a folder
  folder: null              # the build puts the folder here, if the model is one
  optional: false           # build without the model if it lacks the language pair, instead of stopping
  budget: 3200000           # most tokens that it is fine-tuned on, repeats included; 0 uses it as published
  epochs: 3                 # most passes over the memory
  learning_rate: 0.0025     # the highest step, as a share of the size of each layer's weights
  seed: 1                   # seed of the choice and order of the pairs
  retrain_at: 0.1           # an earlier build's tuned model is kept until this share of the segments has changed
  beam_size: 4              # outputs that the model's search keeps

treebank:
  skip: 2                   # on a tie, skip the tied links (1), or all links on their nodes too (2)
  span1: true               # leave single-word links until the longer ones are chosen
  max_words: 80             # longer pairs get no trees
  search: greedy            # greedy, or full for the best set of links
  budget: 200000            # steps that the full search may take on one pair
  rescore: false            # score the remaining links again after each choice

parsed:
  enabled: false            # also build a treebank from a parser's trees, and export it
  source:
    files: []               # parses of the source segments: bracketed, TIGER-XML or CoNLL-U
    command: null           # a parser for the rest: reads one segment a line, prints its parse
    udpipe: null            # or a UDPipe model to parse the rest with
    training: []            # or CoNLL-U files to train one from
    epochs: 10              # passes over them
    use: tree               # how much of a parse to use: tree, tagged or string
  target:
    files: []               # parses of the target segments: bracketed, TIGER-XML or CoNLL-U
    command: null           # a parser for the rest: reads one segment a line, prints its parse
    udpipe: null            # or a UDPipe model to parse the rest with
    training: []            # or CoNLL-U files to train one from
    epochs: 10              # passes over them
    use: tree               # how much of a parse to use: tree, tagged or string
  gold: []                  # a linked treebank on which to train the supervised aligner
  model: null               # or a supervised aligner that is already trained
  threshold: 0.35           # least probability of a supervised link
  high_recall:
    enabled: false          # add links between phrases by rule
    leaf_ratio: 0.35        # threshold of the leaf ratio similarity
    linked_leaves: 0.45     # threshold of the linked leaf similarity
    fuzzy_margin: 0.05      # a link this close to a threshold is fuzzy
    normaliser: 80          # divides the penalties in both similarities

decoder:
  pop_limit: 64             # hypotheses made for each stack
  beam_width: 8.0           # how far below a stack's best score a hypothesis may fall
  distortion_limit: 6       # longest jump, in source words
  table_limit: 20           # translations tried for each source phrase

seeding:
  threshold: 50             # lowest match score that mode xml grafts
  matches: 4                # matches by character that mode hybrid consults
  token_matches: 12         # matches by word that mode hybrid consults

tuning:
  enabled: true             # false keeps the default weights
  rounds: 3                 # times that the dev set is decoded
  nbest: 50                 # translations of each segment in a round
  regularisation: 0.1       # pull towards the default weights
  seed: 1                   # seed of the optimiser

moses:
  path: null                # your Moses installation: the folder that holds bin and scripts
  train: false              # train with train-model.perl and lmplz
  decode: false             # run modes direct and xml on Moses

grammar:
  enabled: false            # extract a tree-substitution grammar, from the parsed treebank if there is one: mode stsg
  max_words: 12             # longest lexical rule, in source words
  edge_labels: true         # rules name the relations of their nodes, where the parses have them
  target_trees: []          # parsed text in the target language, for the model of word order
  search:                   # tuning starts from these weights and costs
    rule_weight: 0.65       # weight of a rule's own weight
    order_weight: 0.95      # weight of how often its target side has this order
    tree_weight: 0.3        # weight of the tree-based target model
    inverse_weight: 0.5     # weight of its frequency given the target side
    lexical_weight: 0.1     # weight of its words' translation probabilities
    language_model_weight: 0.7  # weight of the target language model
    word_cost: -1.65        # cost of each target word; lower gives longer translations
    rule_cost: 1.0          # cost of each rule
    back_off_cost: 0.3      # cost of each word translated by the phrase table instead
    probability_weight: 0.85  # weight of that table's probabilities
    edge_cost: 0.15         # cost of each step of the path
    monotone_weight: 0.35   # weight of the phrase table's reordering scores
    swap_cost: 0.25         # cost of letting two phrases change places
    omission_cost: 5.0      # cost of each content word that is left out
    addition_cost: 1.0      # cost of each one that is added
    neural_word_weight: 0.1  # weight of the neural model's score of each word alone
    neural_weight: 0.1      # weight of its score of the whole translation
    max_span: 6             # most words under a rule with substitution sites, when parsing
    translations: 6         # translations kept for each node of the forest
    beam_size: 8            # language model states kept at each word

patterns:
  enabled: false            # build the hierarchical memory: mode patterns, and tmgraft lattice
  transducers: []           # files of your own rules: label # source # target # score
  pos_lexicons: []          # files of source words and their tags; without any, word classes are learned
  dictionaries: []          # tables or TBX files of terms, for the words that the memory lacks
  fillers: []               # further source words that a match may cheaply lack or add
  max_length: 5             # longest compound fragment, in words and labels
  search:                   # tuning starts from these weights and costs, down to neural_weight
    length_weight: 1.7      # weight of the benefit of a pattern's length
    probability_weight: 0.85  # weight of its corpus probabilities
    language_model_weight: 0.6  # weight of the target language model
    word_cost: -1.7         # cost of each target word; lower gives longer translations
    slot_cost: 0.65         # cost of each label in a pattern of the memory
    edge_cost: 0.5          # cost of each step of the path
    monotone_weight: 0.35   # weight of the phrase table's reordering scores
    swap_cost: 0.25         # cost of letting two phrases change places
    omission_cost: 1.0      # cost of each content word that is left out
    addition_cost: 1.0      # cost of each one that is added
    neural_word_weight: 0.2  # weight of the neural model's score of each word alone
    neural_weight: 0.25     # weight of its score of the whole translation
    length_benefit: power   # of n symbols: power, n^1.1; or exponential, 1 + 1.1 + ... + 1.1^(n - 1)
    acoustic_weight: 1.0    # weight of a lattice's own scores
    tolerant: segments      # which patterns may match with edits: whole segments, or all
    filler_cost: 1.5        # cost of inserting, deleting or replacing a filler word
    content_cost: 8.0       # the same for any other word
    edit_limit: 3.0         # most that one match may spend on edits; 0 allows only exact ones
    translations: 6         # translations kept for each edge of the graph
    beam_size: 8            # language model states kept at each node

translation:
  mode: auto                # the engine's default mode; auto is nmt if it has a pretrained model, and else hybrid

evaluation:
  modes: [tm, direct, xml, hybrid, stsg, patterns, nmt]  # modes to score, of those that the engine has

incremental:
  enabled: false            # align and link only what changed since the last full build
  full_build_at: 0.1        # advise a full build once this share of the segments has changed

shard_size: 50000           # segments for each job of a scattered stage; the results do not depend on it

sweep: {}                   # settings to vary, each with a list of values: builds every combination
