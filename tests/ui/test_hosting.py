import os
import queue
import threading

import pytest

from gme_core.cli.main import main
from gme_core.ui import server
from gme_core.ui.turns import Ticket, WorkerQueue, at_work, when_idle


class ImpatientError(Exception):
    pass


def impatient(ahead):
    raise ImpatientError(ahead)


def test_long_work_leaves_the_quick_lane_and_queues_visibly():
    quick, slow = WorkerQueue(1, 3), WorkerQueue(1, 5)
    heavy, second, light = (Ticket(quick, slow) for _ in range(3))
    heavy.take(impatient)
    with pytest.raises(ImpatientError, match="1"):
        second.take(impatient)
    second.give_up()

    quick.seconds = 0
    heavy.take(impatient)
    second.take(impatient)
    is_queued = threading.Event()
    waiting = threading.Thread(target=second.take, args=(lambda _: is_queued.set(),))
    waiting.start()
    assert is_queued.wait(10)
    light.take(impatient)
    heavy.give_up()
    waiting.join(10)
    assert not waiting.is_alive()


def test_work_ahead_stops_for_a_real_request_and_goes_on_after_it():
    events, may_finish = queue.Queue(), threading.Event()

    def endless(on_step):
        events.put("started")
        try:
            while not may_finish.wait(0.001):
                on_step(None)
        finally:
            events.put("stopped")
        return b"map"

    threading.Thread(target=lambda: events.put(when_idle(endless, lambda: None)), daemon=True).start()
    assert events.get(timeout=10) == "started"
    with at_work(lambda _: None):
        assert events.get(timeout=10) == "stopped"
        may_finish.set()
        with pytest.raises(TimeoutError):
            when_idle(endless, lambda: None, patience=0)
        assert events.empty()
    assert [events.get(timeout=10) for _ in range(3)] == ["started", "stopped", b"map"]


def test_the_host_can_turn_uploads_off(visit, monkeypatch):
    def ways_in(visitor):
        return len(visitor.get("file_uploader")) + len(visitor.text_area)

    assert ways_in(visit("explore", data="karate")) == 4
    monkeypatch.setenv("GME_UPLOAD_MB", "0")
    assert ways_in(visit("explore", data="karate")) == 0


def test_the_host_can_limit_the_nodes(visit, monkeypatch):
    monkeypatch.setenv("GME_MAX_NODES", "3")
    visitor = visit("explore", data="karate")
    visitor.text_area[0].set_value("source,target\na,b\nb,c\nc,d\n")
    next(button for button in visitor.button if button.label == "Read the text").click().run()
    assert "4 nodes" in visitor.error[0].value


@pytest.mark.parametrize(("host", "warns"), [("127.0.0.1", False), ("0.0.0.0", True)])
def test_an_open_host_says_who_can_reach_it(host, warns, monkeypatch, capsys):
    served = []
    monkeypatch.setattr("socket.create_server", lambda *_, **__: open(__file__))  # noqa: PTH123, SIM115
    monkeypatch.setattr(server, "serve", lambda *address: served.append(address))
    assert main(["app", "--host", host]) == 0
    assert served == [(host, 8501)]
    assert ("Anyone who can reach this machine" in capsys.readouterr().err) == warns


def test_the_host_names_the_text_model(monkeypatch):
    monkeypatch.setenv("GME_TEXT_MODEL", "earlier")
    monkeypatch.setattr("socket.create_server", lambda *_, **__: open(__file__))  # noqa: PTH123, SIM115
    monkeypatch.setattr(server, "serve", lambda *_: None)
    assert main(["app", "--text-model", "folder/model"]) == 0
    assert os.environ["GME_TEXT_MODEL"] == "folder/model"
