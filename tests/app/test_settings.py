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
        ({"callback_hosts": "https://hooks.test", "callback_secret": SECRET}, "not host:port"),
        ({"cors_origins": "plans.test"}, "not an origin"),
        ({"cors_origins": "https://plans.test/app"}, "not an origin"),
        ({"cors_origins": "*"}, "needs LEEWAY_API_KEYS"),
        ({"root_path": "leeway"}, "plain path"),
        ({"root_path": "//other.test"}, "plain path"),
    ],
)
def test_a_setting_that_could_not_work_is_refused(settings, words):
    with pytest.raises(ValidationError, match=words):
        Settings(**settings)


def test_origins_and_the_prefix_are_read_as_people_write_them():
    settings = Settings(cors_origins="https://Plans.test:443/, http://a.test:8080", root_path="/x/")

    assert settings.cors_origins == ("https://plans.test", "http://a.test:8080")
    assert settings.root_path == "/x"
