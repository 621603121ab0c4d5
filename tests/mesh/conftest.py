import pytest

from tideslick.cli.app import main
from tideslick.errors import InputError
from tideslick.mesh.build.triangulate import load_gmsh


@pytest.fixture(scope="session")
def gmsh():
    try:
        return load_gmsh()
    except InputError as error:
        pytest.skip(str(error))


@pytest.fixture
def mesh_command(capsys):
    """Runs `tideslick mesh …`, and gives its exit status and all that it printed."""

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main(["mesh", *map(str, arguments)])
        return stop.value.code or 0, "".join(capsys.readouterr())

    return run
