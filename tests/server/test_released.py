import subprocess
import sys


def test_a_program_written_against_the_first_release_still_works(shared):
    done = subprocess.run(
        [sys.executable, shared / "tools" / "released"], capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout + done.stderr
