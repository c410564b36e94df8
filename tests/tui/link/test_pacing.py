"""The pacer against a simulated link whose buffers, like sshd's, take everything at once."""

import pytest

from tui.link.pacing import STATUS_REQUEST, Pacer


def frames_sent(keys_at_ms, frame_bytes=1000, bytes_per_s=1200, round_trip_s=0.7, answers=True):
    """Each frame's time of sending and of arrival. The first screen goes at 0, and is left out."""
    pacer, frames, answers_at, link_free_at, changed = Pacer(), [], [], 0.0, True
    for ms in range(0, max(keys_at_ms) + 20_000, 10):
        now = ms / 1000
        while answers_at and answers_at[0] <= now:
            answers_at.pop(0)
            pacer.answered(now)
        if ms in keys_at_ms:
            pacer.key_pressed(now)
            changed = True
        if changed and now >= pacer.next_frame_at():
            data, changed = pacer.sending(b"x" * frame_bytes, now), False
            if answers and data.startswith(STATUS_REQUEST):
                answers_at.append(now + round_trip_s)
            link_free_at = max(link_free_at, now) + len(data) / bytes_per_s
            frames.append((now, link_free_at + round_trip_s / 2))
            if answers and data.endswith(STATUS_REQUEST):
                answers_at.append(link_free_at + round_trip_s)
    assert not changed
    return frames[1:]


@pytest.mark.parametrize("answers", [True, False])
@pytest.mark.parametrize("frame_bytes", [150, 1000, 3000])
def test_key_repeat_costs_the_first_frame_and_the_last(frame_bytes, answers):
    frames = frames_sent(range(10_000, 10_600, 30), frame_bytes, answers=answers)
    assert len(frames) == 2
    assert frames[0][0] == 10.0


@pytest.mark.parametrize("answers", [True, False])
@pytest.mark.parametrize(("gap_ms", "frame_bytes"), [(150, 5), (500, 200), (2000, 1200)])
def test_keys_that_the_link_keeps_up_with_are_not_delayed(gap_ms, frame_bytes, answers):
    keys = range(10_000, 10_000 + 20 * gap_ms, gap_ms)
    assert [sent for sent, _ in frames_sent(keys, frame_bytes, answers=answers)] == [ms / 1000 for ms in keys]


@pytest.mark.parametrize("gap_ms", [30, 400])
@pytest.mark.parametrize("bytes_per_s", [300, 1200])
def test_the_screen_is_never_more_than_three_frames_behind(bytes_per_s, gap_ms):
    keys = range(10_000, 40_000, gap_ms)
    frames = frames_sent(keys, bytes_per_s=bytes_per_s)
    assert frames[-1][1] - keys[-1] / 1000 < 3 * 1004 / bytes_per_s + 0.7
    assert len(frames) > 8


def test_a_fast_terminal_gets_every_frame():
    assert len(frames_sent(range(1000, 1600, 30), bytes_per_s=1e7, round_trip_s=0.001)) == 20


def test_a_held_key_scrolls_visibly_on_broadband():
    assert len(frames_sent(range(1000, 3000, 30), bytes_per_s=1e6, round_trip_s=0.15)) >= 8


def test_lost_answers_do_not_stop_the_screen_for_good():
    pacer = Pacer()
    pacer.sending(b"x" * 500, 0.0)
    pacer.answered(1.0)
    pacer.sending(b"x" * 500, 2.0)
    pacer.sending(b"x" * 500, 3.0)
    assert 3.5 < pacer.next_frame_at() < 20
