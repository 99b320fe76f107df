import re
import tomllib
from collections import Counter

import pytest

from designer.cli.options import Language
from designer.core.wording import joined, named, sentences
from designer.report.translation import catalogue, translator
from message_templates import ROOT, placeholders, templates, text_calls
from pile_models.messages import text

TRANSLATED = [language.value for language in Language if language != "en"]
japanese = translator("ja")


def test_every_template_is_a_literal():
    assert "Calculation report" in templates()
    assert [call for call in text_calls() if call[2] is None] == []


@pytest.mark.parametrize("lang", TRANSLATED)
def test_every_template_has_a_translation(lang):
    assert [call for call in text_calls() if not catalogue(lang).get(call[2])] == []


@pytest.mark.parametrize("lang", TRANSLATED)
def test_a_translation_keeps_the_options_and_keys_that_it_names(lang):
    def typed(words):
        outside_fields = re.sub(r"{.*?}", " ", words)
        return set(re.findall(r"--[a-z-]+|\b[a-z]{2,}(?:[._][a-z]+)+", outside_fields, re.ASCII))

    phrases = {key: value for key, value in catalogue(lang).items() if " " in key}
    assert [key for key, value in phrases.items() if typed(key) - typed(value)] == []


def test_japanese_keeps_the_word_that_marks_an_assumption():
    marked = {key: value for key, value in catalogue("ja").items() if re.search("assum", key, re.IGNORECASE)}
    assert marked
    assert [key for key, value in marked.items() if "仮定" not in value] == []


@pytest.mark.parametrize("lang", TRANSLATED)
def test_no_entry_is_stale(lang):
    assert catalogue(lang)
    assert sorted(catalogue(lang).keys() - templates()) == []


@pytest.mark.parametrize("lang", TRANSLATED)
def test_a_translation_keeps_every_placeholder_and_its_format(lang):
    assert [key for key, value in catalogue(lang).items() if placeholders(key) != placeholders(value)] == []


@pytest.mark.parametrize("lang", TRANSLATED)
def test_no_template_is_translated_in_two_files(lang):
    files = (ROOT / "designer/report/locales" / lang).glob("*.toml")
    counts = Counter(key for file in files for key in tomllib.loads(file.read_text(encoding="utf-8")))
    assert [key for key, count in counts.items() if count > 1] == []


def test_messages_inside_a_message_are_translated():
    message = text("Not checked: {checks}.", checks=joined(map(named, ["overturning", "uplift", "new_check"])))
    assert message == "Not checked: overturning, uplift, new_check."
    assert japanese(message) == "照査していない項目：転倒、引抜き、new_check。"


def test_users_text_is_neither_translated_nor_formatted():
    assert japanese("Pile") == "Pile"
    assert japanese(text("Section {name}", name="Pile")) == "断面 Pile"
    assert japanese(text("Section {name}", name="{name} {0}")) == "断面 {name} {0}"


def test_a_missing_entry_stays_english_around_translated_values():
    assert japanese(text("Nowhere {what}, {size:.1f}", what=text("Pile"), size=2.04)) == "Nowhere 杭, 2.0"


def test_a_long_list_and_empty_sentences():
    assert japanese(joined(["a"] * 2000)) == "、".join(["a"] * 2000)
    assert (joined([]), sentences("", "B."), sentences("A.", "B.")) == ("", "B.", "A. B.")
