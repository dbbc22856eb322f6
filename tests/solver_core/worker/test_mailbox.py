from solver_core import Brief
from solver_core.worker.mailbox import Mailbox, Working
from solver_core.worker.tasks import Job, Solve
from tests.briefs import cottage


def test_a_reply_is_read_once_and_only_when_it_is_whole(tmp_path):
    client, worker = Mailbox(tmp_path), Mailbox(tmp_path)
    client.post(job := Job(Solve(Brief.model_validate(cottage()))))
    assert worker.job() == job and client.latest() is None
    for share in 0.1, 0.2, 0.3:
        worker.reply(Working(share, "storey 1"))
    content = (tmp_path / "replies").read_bytes()
    (tmp_path / "replies").write_bytes(content[:-3])
    assert (client.latest(), client.latest()) == (Working(0.2, "storey 1"), None)
    (tmp_path / "replies").write_bytes(content)
    assert client.latest() == Working(0.3, "storey 1")
