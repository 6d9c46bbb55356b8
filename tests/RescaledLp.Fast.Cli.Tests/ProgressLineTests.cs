namespace RescaledLp.Fast.Cli.Tests;

public class ProgressLineTests
{
    [Fact]
    public void A_solve_within_a_second_shows_nothing() => Assert.Equal("", Shown(0, 500, 999));

    [Fact]
    public void A_longer_solve_redraws_one_line_a_few_times_a_second_and_wipes_it()
    {
        const string first = "1.00 s  step 1  objective 2.5  gap 0.001", second = "1.30 s  step 3  objective 2.5  gap 0.001";
        Assert.Equal($"\r{first}\r{second}\r{new string(' ', second.Length)}\r", Shown(500, 1000, 1100, 1300));
    }

    private static string Shown(params long[] stepMilliseconds)
    {
        using var terminal = new StringWriter();
        var clock = new SetClock();
        using (var line = new ProgressLine(terminal, clock))
        {
            foreach (var (step, time) in stepMilliseconds.Index())
            {
                clock.Milliseconds = time;
                line.Report(new LpProgress { Step = step, Objective = 2.5, Gap = 1e-3 });
            }
        }

        return terminal.ToString();
    }

    private sealed class SetClock : TimeProvider
    {
        public long Milliseconds { get; set; }

        public override long TimestampFrequency => 1000;

        public override long GetTimestamp() => Milliseconds;
    }
}
