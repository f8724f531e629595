"""Plays the browser's part for AppTest: reads the viewer's messages, and speaks on its channels."""

import json
import struct
import uuid

import numpy as np
from streamlit.proto.WidgetStates_pb2 import WidgetState


def unpacked(message):
    (length,) = struct.unpack_from("<I", message, 32)
    body = message[36 + length :]

    def revived(fields):
        if "$array" not in fields:
            return fields
        return np.frombuffer(body, "<" + fields["$array"], fields["length"], fields["offset"])

    return json.loads(message[36 : 36 + length], object_hook=revived)


def _components(page):
    return [element.proto for element in page.get("bidi_component")]


def messages(page, kind):
    return [each for proto in _components(page) if proto.bytes and (each := unpacked(proto.bytes))["type"] == kind]


def frame(page):
    return messages(page, "frame")[0]


def summary(page):
    return frame(page)["summary"]


def cluster_count(page):
    return sum(color >= 0 for color in frame(page)["clusters"]["colors"])


def slider_value(page, name):
    own = summary(page)["ranges"][name]
    return int(own["stops"][own["at"]]["text"])


def _channel(page):
    return next(proto for proto in _components(page) if proto.id.endswith("hidden-channel"))


def told(page, part):
    return json.loads(_channel(page).json)[part]


def has_failed(page):
    return any('"failed"' in proto.json for proto in _components(page))


def say(page, part, **message):
    states, value = page._tree.get_widget_states(), {"message": {part: message, "turn": uuid.uuid4().hex}}
    states.widgets.append(WidgetState(id=_channel(page).id, json_value=json.dumps(value)))
    return page._run(states)


def steer(page, gesture=None, map_id="explore", **change):
    return say(page, "sliders", changes={map_id: {name: str(value) for name, value in change.items()}}, gesture=gesture)


def restyle(page, **change):
    return say(page, "look", **told(page, "look")["look"] | change)


def select(page, *nodes):
    return say(page, "selection", idsDigest=told(page, "selection")["idsDigest"], nodes=list(nodes))
