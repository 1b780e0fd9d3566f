import multiprocessing
import random
import sys
import time

from fertgui import examples
from fertgui.project.file_format import load_project, save_project
from fertgui.project.state import Project


def versions():
    return [Project(notes=note).adding(examples.nigeria() * copies) for note, copies in (("old", 3), ("new", 6))]


def keep_saving(path, begun):
    projects = versions()
    begun.send(None)
    while True:
        for project in projects:
            save_project(project, path)


def test_a_kill_at_any_moment_leaves_the_old_or_the_new_project(tmp_path):
    path, projects, chance, seen = tmp_path / "work.fertproj", versions(), random.Random(0), set()
    save_project(projects[0], path)
    context = multiprocessing.get_context("spawn" if sys.platform == "win32" else "forkserver")
    if sys.platform != "win32":
        context.set_forkserver_preload([__name__])
    for _ in range(100):
        ours, theirs = context.Pipe()
        saver = context.Process(target=keep_saving, args=(path, theirs))
        saver.start()
        ours.recv()
        time.sleep(chance.uniform(0, 0.03))
        saver.kill()
        saver.join()
        seen.add(projects.index(load_project(path)))
    assert seen == {0, 1}
    # Some kills did land inside a write.
    assert list(tmp_path.glob(".*.tmp"))
