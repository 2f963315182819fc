namespace DaruffGen.Runtime.Tests.Filtering;

public sealed class SaveTests : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory();

    private string FilePath => Path.Combine(folder.FullName, "filter.bin");

    public void Dispose() => folder.Delete(recursive: true);

    [Theory]
    [MemberData(nameof(Kit.AllFilters), MemberType = typeof(Kit))]
    public void ARestoredFilterContinuesBitForBit(string kind)
    {
        var cart = new Cart { Density = 2 };
        Sensor sensor = cart.PositionSensor([1]);
        IFilter first = Kit.Make(kind, cart, [0, 1], [1, 0, 0, 1], new() { Particles = 77, Seed = 5 });
        first.Save(FilePath);
        first.Step(1, sensor, [1]);
        first.Save(FilePath);
        IFilter second = Kit.Make(kind, cart, [9, 9], [4, 0, 0, 4], new() { Particles = 77, Seed = 6 });
        second.Restore(FilePath);
        Assert.Equal(Kit.State(first), Kit.State(second));
        first.Step(2, sensor, [3]);
        second.Step(2, sensor, [3]);
        Assert.Equal(Kit.State(first), Kit.State(second));
        Assert.Single(folder.GetFiles());
    }

    [Fact]
    public void EveryChangedOrMissingByteIsRefused()
    {
        IFilter filter = Kit.Make("da", new Cart(), [0, 1], [1, 0, 0, 1], new() { Particles = 3 });
        filter.Save(FilePath);
        filter.Predict(1);
        (byte[] good, double[] before) = (File.ReadAllBytes(FilePath), Kit.State(filter));
        for (int i = 0; i < good.Length; i++)
        {
            foreach (byte[] bad in new byte[][] { good[..i], [.. good[..i], (byte)(good[i] ^ 4), .. good[(i + 1)..]] })
            {
                File.WriteAllBytes(FilePath, bad);
                Assert.Contains("damaged", Assert.Throws<InvalidDataException>(() => filter.Restore(FilePath)).Message);
            }
        }

        Assert.Equal(before, Kit.State(filter));
    }

    [Fact]
    public void AnotherModelOrSizeIsRefusedByName()
    {
        Kit.Make("da", new Cart(), [0, 1], [1, 0, 0, 1]).Save(FilePath);
        string Refusal(IFilter filter) => Assert.Throws<InvalidDataException>(() => filter.Restore(FilePath)).Message;
        Assert.Matches("another model.*Cart.*Glider", Refusal(Kit.Make("da", new Glider(), [0, 1], [1, 0, 0, 1])));
        Assert.Contains("200 particles, and this is a Kalman filter", Refusal(Kit.Make("ekf", new Cart(), [0, 1], [1, 0, 0, 1])));
    }

    [Fact]
    public void AFailedSaveLeavesNothingBehind()
    {
        Directory.CreateDirectory(FilePath);
        Assert.NotNull(Record.Exception(() => Kit.Make("ekf", new Cart(), [0, 1], [1, 0, 0, 1]).Save(FilePath)));
        Assert.Empty(folder.GetFiles());
    }

    [Fact]
    public void AFileOfFormatOneOpens()
    {
        File.WriteAllBytes(FilePath, Convert.FromHexString(
            "444152554646474E010000002600000044617275666647656E2E52756E74696D652E54657374732E46696C746572696E672E43617274230000003220"
            + "7374617465732C20616E676C6573205B5D2C207175617465726E696F6E73205B5D02000000000000000000F83F070000000000000003000000000000"
            + "0000000000000000400000000000000840000000000000F03F000000000000004000000000000000400000000000001040000000000000F03F000000"
            + "000000F03F00000000000008400000000000001440E629B2E7"));
        IFilter filter = Kit.Make("da", new Cart(), [0, 0], [1, 0, 0, 1], new() { Particles = 2 });
        filter.Restore(FilePath);
        Assert.Equal([1.5, 2, 3, 1, 2, 2, 4, 1, 1, 3, 5], Kit.State(filter));
    }
}
