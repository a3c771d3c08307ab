"""The output of other programs, such as VASP and pymatgen."""
