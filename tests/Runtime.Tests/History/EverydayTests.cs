using DaruffGen.Runtime.Tests.Filtering;

namespace DaruffGen.Runtime.Tests.History;

public sealed class EverydayTests : IDisposable
{
    private static readonly FilterOptions Options = new() { Particles = 400, History = 50 };

    private readonly string folder = Directory.CreateTempSubdirectory().FullName;
    private readonly Cart cart = new();

    public static TheoryData<string> Kinds => ["random", "par", "ekf", "ukf"];

    public void Dispose() => Directory.Delete(folder, recursive: true);

    [Theory]
    [MemberData(nameof(Kinds))]
    public void ACopyGoesOnAsTheOriginalWouldAndLeavesItAlone(string kind)
    {
        IFilter filter = Started(kind);
        filter.Step(3, cart.SquareSensor([1]), [4]);
        double[] before = Kit.State(filter);
        IFilter copy = filter.Copy();
        Assert.IsType(filter.GetType(), copy);
        foreach (IFilter each in new[] { copy, filter })
        {
            Assert.Equal(before, Kit.State(each));
            each.Step(4, cart.SquareSensor([1]), [5]);
            each.Step(1.5, cart.PlaceSensor([1]), [1]);
        }

        Assert.Equal(Kit.State(filter), Kit.State(copy));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void AResetStartsAgainAndForgets(string kind)
    {
        IFilter filter = Started(kind);
        filter.Update(cart.SquareSensor([0.1]), [1]);
        filter.Reset([5, 6], [1, 0.5, 0.5, 2], time: -1);
        Kit.HasMoments(filter, [5, 6], [1, 0.5, 0.5, 2], 1e-12);
        Assert.Equal([-1], filter.Smooth().Times);
        Assert.Throws<ArgumentException>(() => filter.Reset([5], [1]));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void AStateThatIsResetFromTheOthersIsCorrelatedWithThem(string kind)
    {
        IFilter filter = Kit.Make(kind, new Cart { Density = 0 }, [1, 0], [4, 0, 0, 0], Options);
        filter.Predict(1);
        filter.ResetStates([1], (x, noise, values) => values[0] = (2 * x[0]) + 3 + noise[0] + noise[1], [0.5, 0, 0, 0.5]);
        Kit.HasMoments(filter, [1, 5], [4, 8, 8, 17], 1e-9);

        // The reading is 3·x₀ + 3 and two noises of variance 1.
        filter.Step(2, cart.PlaceSensor([1]), [25]);
        SmoothedTrajectory smoothed = filter.Smooth();
        Kit.Near([1 + (12 * 19 / 38.0), 0, 4 - (144 / 38.0)], [.. smoothed.MeanAt(0), smoothed.CovarianceAt(0)[0]], 1e-4);
        Assert.Contains("reset", Assert.Throws<ArgumentException>(() => filter.Step(0.5, cart.PlaceSensor([1]), [0])).Message);

        double speed = filter.Mean[1], variance = filter.Covariance[3];
        filter.ResetStates([0], [7], [9]);
        Kit.HasMoments(filter, [7, speed], [9, 0, 0, variance], 1e-9);
        Assert.Throws<ArgumentException>(() => filter.ResetStates([2], [7], [9]));
        Assert.Throws<ArithmeticException>(() => filter.ResetStates([0], (_, _, _) => { }, []));
    }

    [Fact]
    public void AResetKeepsTheModesOfTheOtherStates()
    {
        var filter = new DaruffFilter(cart, [0, 0], [4, 0, 0, 1], Options with { Particles = 2000 });
        filter.Update(cart.SquareSensor([0.1]), [4]);
        filter.ResetStates([1], (x, noise, values) => values[0] = (3 * x[0]) + noise[0], [0.01]);
        filter.Step(0.01, cart.PlaceSensor([0.5]), [-2]);
        Kit.Near([-2.05, -6], filter.Mean, 0.05);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void AStreamHoldsOneFilterAfterAnother(string kind)
    {
        IFilter filter = Started(kind), restored = Kit.Make(kind, cart, [0, 0], [1, 0, 0, 1], Options);
        double[] first = Kit.State(filter);
        using var stream = new MemoryStream();
        filter.Save(stream);
        filter.Predict(5);
        filter.Save(stream);
        stream.Position = 0;
        restored.Restore(stream);
        Assert.Equal(first, Kit.State(restored));
        restored.Restore(stream);
        Assert.Equal(filter.Smooth().CovarianceAt(0.3), restored.Smooth().CovarianceAt(0.3));

        byte[] bytes = stream.ToArray();
        for (int place = 0; place < bytes.Length / 3; place += 1 + (place / 8))
        {
            bytes[place] ^= 0x40;
            Assert.Throws<InvalidDataException>(() => restored.Restore(new MemoryStream(bytes)));
            bytes[place] ^= 0x40;
        }

        Assert.Equal(Kit.State(filter), Kit.State(restored));
    }

    [Fact]
    public void SavingKeepsPermissionsFollowsLinksAndClearsWhatACrashLeft()
    {
        string target = Path.Combine(folder, "state.bin"), link = Path.Combine(folder, "link");
        string[] others = [$"{target}.backup.tmp", Path.Combine(folder, "other.bin.abcdefgh.xyz.tmp"), $"{target}.inuse234.abc.tmp"];
        foreach (string file in others.Append(target).Append($"{target}.abcdefgh.xyz.tmp"))
        {
            File.WriteAllText(file, "");
        }

        using FileStream inUse = File.Open(others[2], FileMode.Open, FileAccess.Write, FileShare.None);
        if (OperatingSystem.IsWindows())
        {
            link = target;
            Started("ekf").Save(target);
        }
        else
        {
            const UnixFileMode Mode = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.GroupWrite;
            File.SetUnixFileMode(target, Mode);
            File.CreateSymbolicLink(link, "state.bin");
            Started("ekf").Save(link);
            Assert.Equal(Mode, File.GetUnixFileMode(target));
            Assert.Equal("state.bin", new FileInfo(link).LinkTarget);
        }

        Assert.NotEmpty(File.ReadAllBytes(target));
        Assert.Equal(others.Union([target, link]).Order(), Directory.GetFiles(folder).Order());
    }

    [Fact]
    public void SavingFindsTheTargetOfALinkInALinkedFolderAndTakesALongName()
    {
        string name = new('n', OperatingSystem.IsWindows() ? 50 : 250), target = Path.Combine(folder, "real", name), path = target;
        Directory.CreateDirectory(Path.Combine(folder, "real", "sub"));
        if (!OperatingSystem.IsWindows())
        {
            Directory.CreateSymbolicLink(Path.Combine(folder, "current"), "real/sub");
            path = File.CreateSymbolicLink(Path.Combine(folder, "current", "link"), $"../{name}").FullName;
        }

        Started("ekf").Save(path);
        Assert.NotEmpty(File.ReadAllBytes(target));
        Assert.Empty(Directory.GetFiles(folder));
    }

    [Fact]
    public void AReadingOfAModeThatWasLostIsFlagged()
    {
        var model = new Walking();
        for (ulong seed = 0; seed < 10; seed++)
        {
            var filter = new DaruffFilter(model, [2.5], [2.25], new FilterOptions { Seed = seed });
            for (int time = 1; time <= 3; time++)
            {
                filter.Step(time, model.SlantSensor([0.01]), [double.Hypot(2.5, 1)]);
            }

            Assert.True(filter.Step(4, model.PlaceSensor([0.01]), [-2.5]).Exhausted || Math.Abs(filter.Mean[0] + 2.5) < 0.05);
        }
    }

    private IFilter Started(string kind)
    {
        IFilter filter = Kit.Make(kind, cart, [0, 0], [4, 0, 0, 1], Options);
        filter.Step(1, cart.PlaceSensor([4]), [0.5]);
        filter.Predict(2);
        return filter;
    }
}
