# conda env create -f envs/environment.yaml && conda activate tmgraft
name: tmgraft
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.11
  - pip
  - pip:
      - --constraint requirements.txt
      - --editable ..[nmt-run,server,slurm]
