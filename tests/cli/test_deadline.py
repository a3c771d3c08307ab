import json
import time

import pytest

import symeig
from symeig.cli import deadline
from symeig.processes import supervisor
from symeig.results.document import Detail


@pytest.fixture(scope="module")
def spectrum():
    return symeig.solve(symeig.example("example-4.1"))


@pytest.mark.parametrize(
    "drafts, values, reason",
    [(0, 0, "0 of the 6"), (1, 2, "2 of the 6"), (2, 4, "4 of the 6"), (3, 6, "digits or exact forms")],
)
def test_whenever_time_runs_out_the_listing_is_true_and_says_so(
    spectrum, monkeypatch, drafts, values, reason
):
    def stop_after_drafts(job, seconds, receive):
        sent = []
        job(sent.append)
        for draft in sent[:drafts]:
            receive(draft)
        raise supervisor.OutOfTime

    monkeypatch.setattr(supervisor, "supervise", stop_after_drafts)
    monkeypatch.setattr(deadline, "FIRST_BATCH", 2)
    text, undecided = deadline.Deadline(1, time.monotonic()).listing(spectrum, Detail(digits=50), "json")
    result = json.loads(text)
    assert [value["value"] for value in result["eigenvalues"]] == spectrum.digits()[:values]
    assert result["guarantee"] == "incomplete" and reason in undecided[0]


def never_save(spectrum, path):
    time.sleep(100)


def test_a_file_that_is_late_is_reported(spectrum, monkeypatch):
    monkeypatch.setattr(deadline, "PRINTING_SECONDS", 0)
    with pytest.raises(symeig.IncompleteError, match="before late.png was written"):
        deadline.Deadline(0.05, time.monotonic()).write(never_save, spectrum, "late.png")


def test_a_draft_without_the_nonreal_solutions_says_so():
    spectrum = symeig.solve([[1, -2, 0], [1, 1, 0], [0, 0, 3]], mode=1, complex=True)
    drafts = []
    final = deadline._list_after_drafts(spectrum, Detail(), "json", drafts.append)
    assert len(json.loads(final[0])["nonreal"]) == 2 and not final[1]
    ((text, undecided),) = drafts
    assert "nonreal solutions" in undecided[0] and len(json.loads(text)["eigenvalues"]) == 1
