import pytest
from pydantic import ValidationError

from app.settings import Settings
from tests.support.receiver import SECRET


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"callback_hosts": "hooks.test:443"}, "need a secret"),
        ({"callback_secret": "whsec_c2hvcnQ="}, "need a secret"),
        ({"callback_secret": "whsec_" + "A" * 33}, "need a secret"),
        ({"callback_secret": ","}, "need a secret"),
        ({"callback_secret": f"{SECRET},whsec_c2hvcnQ="}, "entry 2 is not one"),
        ({"callback_secret": f"{SECRET} " * 11}, "10 is the most"),
        ({"callback_hosts": "https://hooks.test", "callback_secret": SECRET}, "not host:port"),
        ({"cors_origins": "plans.test"}, "not an origin"),
        ({"cors_origins": "https://plans.test/app"}, "not an origin"),
        ({"cors_origins": "*"}, "needs LEEWAY_API_KEYS"),
        ({"root_path": "leeway"}, "plain path"),
        ({"root_path": "//other.test"}, "plain path"),
    ],
)
def test_a_setting_that_could_not_work_is_refused(settings, words):
    with pytest.raises(ValidationError, match=words) as refusal:
        Settings(**settings)

    assert not any(secret in str(refusal.value) for secret in (SECRET[6:16], "c2hvcnQ"))


def test_settings_show_no_secret():
    settings = Settings(callback_secret=f"{SECRET},{SECRET}")

    assert SECRET[6:16] not in repr(settings) + settings.model_dump_json()


def test_origins_and_the_prefix_are_read_as_people_write_them():
    settings = Settings(cors_origins="https://Plans.test:443/, http://a.test:8080", root_path="/x/")

    assert settings.cors_origins == ("https://plans.test", "http://a.test:8080")
    assert settings.root_path == "/x"
