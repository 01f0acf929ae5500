# conda env create -f envs/nmt.yaml    The jobs that fetch, fine-tune and convert a pretrained model run in it.
name: tmgraft-nmt
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.11
  - pip
  - pip:
      - --constraint requirements.txt
      - --editable ..[nmt]
