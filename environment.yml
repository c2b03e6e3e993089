# conda env create -f environment.yml
# The libraries come through pip, because those are the builds that the tests were run with.
name: geomgen
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - cadquery>=2.8,<3
      - defusedxml>=0.7
      - ezdxf>=1.4,<2
      - filelock>=4
      - jinja2>=3.1
      - jupyter-threejs-sage==130
      - lxml>=5
      - manifold3d>=4,<5
      - matplotlib>=3.9
      - networkx>=3
      - numpy>=2
      - openpyxl>=3.1
      - pillow>=10
      - platformdirs>=4
      - pydantic>=2.10,<3
      - python-fcl>=0.7
      - pyyaml>=6
      - rich>=13
      - scipy>=1.15
      - shapely>=2.1
      - trimesh>=4.6
      - typer>=0.15
      - -e .
