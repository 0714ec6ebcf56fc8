# conda env create -f environment.yml && conda activate lcbkit && python -m lcbkit.lab
name: lcbkit
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - anywidget>=0.9.13
  - babel>=2.14
  - chardet>=7.4.3
  - cvxpy>=1.9
  - defusedxml>=0.7
  - highspy>=1.11,!=1.14.0
  - ipython>=8.18
  - ipywidgets>=8.1
  - jinja2>=3.1
  - jupyterlab>=4.2
  - matplotlib>=3.9
  - nbclient>=0.10
  - nbconvert>=7.16
  - nbformat>=5.10
  - networkx>=3.2
  - numpy>=2.0
  - openpyxl>=3.1
  - pandas>=2.2.2
  - pillow>=10.1
  - scipy>=1.13.1
  - traitlets>=5.14
  - voila>=0.5.8
  - pip
  - pip:
      - --editable .
