using System.Diagnostics;

namespace DaruffGen.Examples;

/// <summary>Writes a line now and then, which reads as well in a batch job's log as on a terminal. Quick work stays silent.</summary>
internal sealed class Progress(TextWriter writer, string label, int? total)
{
    private const double SecondsBetweenLines = 3;

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Lock gate = new();
    private long done;
    private double lastLine;

    public void Advance()
    {
        lock (gate)
        {
            done++;
            double seconds = clock.Elapsed.TotalSeconds;
            if (seconds - lastLine < SecondsBetweenLines)
            {
                return;
            }

            lastLine = seconds;
            writer.WriteLine(total is int all ? $"{label}: {done}/{all}, about {seconds * (all - done) / done:F0} s left" : $"{label}: {done}");
        }
    }
}
