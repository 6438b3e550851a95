from base64 import b64encode
from datetime import UTC, datetime, timedelta

import pytest
from standardwebhooks import Webhook, WebhookVerificationError

from app.jobs import webhook
from app.jobs.callback_urls import objection_to
from app.settings import Settings
from app.store.callbacks import Due
from tests.support.receiver import DRIBBLE, HANG_UP, SECRET, Receiver


def attempt(receiver, **settings):
    due = Due("42", "", 0, receiver.url, "failed", datetime(2027, 3, 1, 8, tzinfo=UTC))
    return webhook.attempt(due, Settings(**receiver.settings | settings))


def test_the_event_is_signed_and_says_only_what_ended_and_how(receiver):
    assert attempt(receiver) is None

    [call] = receiver.calls
    assert (call.is_verified, call.id, call.path) == (True, "msg_42", "/ended?team=north")
    assert call.event == {
        "type": "solve.ended",
        "timestamp": "2027-03-01T08:00:00Z",
        "data": {"id": "42", "status": "failed"},
    }


@pytest.mark.parametrize("between", [",", " ", ", "])
def test_each_listed_secret_alone_verifies_the_event(receiver, between):
    *listed, other = ("whsec_" + b64encode(bytes([size]) * size).decode() for size in range(24, 28))
    attempt(receiver, callback_secret=between.join(listed))

    [call] = receiver.calls
    assert [Webhook(each).verify(call.body, call.headers) for each in listed] == [call.event] * 3
    with pytest.raises(WebhookVerificationError):
        Webhook(other).verify(call.body, call.headers)


@pytest.mark.parametrize(
    ("answer", "words", "is_final"),
    [
        (500, "answered 500", False),
        (410, "answered 410", True),
        (HANG_UP, "no proper answer", False),
        (DRIBBLE, "did not answer within", False),
    ],
)
def test_a_miss_has_its_reason(receiver, monkeypatch, answer, words, is_final):
    monkeypatch.setattr(webhook, "ATTEMPT_SECONDS", 0.5 if answer == DRIBBLE else 10)
    receiver.answer = lambda _: answer
    miss = attempt(receiver)

    assert (words in miss.reason, miss.is_final) == (True, is_final)


@pytest.mark.parametrize(
    ("written", "seconds"),
    [
        ("120", 120),
        ("0", 0),
        ("9" * 5000, float("inf")),
        ("%a, %d %b %Y %H:%M:%S GMT", 600),
        ("%A, %d-%b-%y %H:%M:%S GMT", 600),
        ("%a %b %e %H:%M:%S %Y", 600),
        ("Sun, 06 Nov 1994 08:49:37 GMT", 0),
        *((bad, None) for bad in ("", "-5", "1.5", "1e3", "nan", "soon", "²", "5, 5")),
        ("Sun, 31 Feb 2027 08:49:37 GMT", None),
        (f"Sun, 06 Nov {'9' * 30} 08:49:37 GMT", None),
    ],
    ids=lambda value: str(value)[:30],
)
def test_retry_after_is_read_in_each_of_its_forms(receiver, written, seconds):
    if "%" in written:
        written = (datetime.now(UTC) + timedelta(seconds=seconds)).strftime(written)
    receiver.answer, receiver.headers = lambda _: 503, {"Retry-After": written}
    miss = attempt(receiver)

    assert miss.retry_after == pytest.approx(seconds or 0, rel=0.05)
    assert ("ignored" in miss.reason, miss.is_overloaded) == (seconds is None, bool(seconds))


def test_neither_a_redirect_nor_a_proxy_is_followed(receiver, monkeypatch):
    with Receiver() as other:
        monkeypatch.setenv("HTTP_PROXY", f"http://{other.host}")
        monkeypatch.setenv("NO_PROXY", "")
        receiver.answer, receiver.headers = lambda _: 307, {"Location": other.url}
        miss = attempt(receiver, callback_hosts=f"{receiver.host},{other.host}")

    assert ("not followed" in miss.reason, len(receiver.calls), other.calls) == (True, 1, [])


def test_a_worker_calls_only_what_its_own_list_has(receiver):
    assert "LEEWAY_CALLBACK_HOSTS" in attempt(receiver, callback_hosts="").reason
    assert receiver.calls == []


@pytest.mark.parametrize(
    ("url", "words"),
    [
        ("https://hooks.test/a?b=c", None),
        ("HTTPS://Hooks.Test:443", None),
        ("http://[::1]:9000/", None),
        ("http://hooks.test/", '"hooks.test:80", which is not in'),
        ("https://hooks.test:0/", "which is not in"),
        ("https://hooks.test.other.test/", "which is not in"),
        ("https://other.test#@hooks.test/", "which is not in"),
        ("https://hooks.test@other.test/", "user or a password"),
        ("ftp://hooks.test:443/", "http or https"),
        ("hooks.test:443", "http or https"),
        ("https://hooks.test/\r\nHost: other.test", "http or https"),
        ("https://hooks.test:x/", "http or https"),
        ("https://xn--/", "http or https"),
        ("https://hooks.test/\ud800", "http or https"),
        ("", "http or https"),
    ],
)
def test_a_url_is_judged_by_its_host_and_port(url, words):
    settings = Settings(callback_hosts="Hooks.test:443, [::1]:9000", callback_secret=SECRET)
    objection = objection_to(url, settings)

    assert words in objection if words else objection is None
