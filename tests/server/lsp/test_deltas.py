import pickle
import random

from owltally.worker.deltas import Deltas
from owltally.worker.messages import Check, Forget
from owltally.workspace.settings import Settings


def test_the_worker_gets_every_text_back_from_its_changes():
    rng, server, worker = random.Random(0), Deltas(), Deltas()
    for _ in range(500):
        texts = {
            key: "".join(rng.choices("aa𠮷", k=rng.randrange(6))) for key in rng.sample("xyz", 2)
        }
        request = Forget("x") if rng.random() < 0.1 else Check("x", texts, Settings())
        assert worker.restored(pickle.loads(pickle.dumps(server.shortened(request)))) == request


def test_a_small_edit_of_a_large_text_is_a_small_message():
    server, text = Deltas(), "SubClassOf(:A :B)\n" * 10_000
    server.shortened(Check("x", {"x": text}, Settings()))
    edited = Check("x", {"x": text[:9000] + "#" + text[9000:]}, Settings())
    assert len(pickle.dumps(server.shortened(edited))) < 1000
