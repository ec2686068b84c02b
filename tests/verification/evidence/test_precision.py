from threading import Event, Thread

from flint import ctx

from verification.evidence.precision import precision


def test_two_threads_leave_the_precision_as_it_was():
    """Without turns the second would enter, and leave last with the first one's setting."""
    before, has_entered, may_leave, seen = ctx.prec, Event(), Event(), []

    def second():
        with precision(200):
            has_entered.set()
            may_leave.wait()
            seen.append(ctx.prec)

    thread = Thread(target=second)
    with precision(100), precision(150):
        thread.start()
        has_entered.wait(0.05)
        seen.append(ctx.prec)
    may_leave.set()
    thread.join()
    assert (seen, ctx.prec) == ([150, 200], before)
