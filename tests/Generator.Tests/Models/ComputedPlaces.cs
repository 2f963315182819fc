namespace Ordinary;

// Each method has a list or a loop over a setting, so that only a routine can run it.
public partial class ComputedPlaces
{
    public int Count { get; set; } = 2;

    public sealed class Dispenser
    {
        private int next;

        public int Ticket => next++ % 3;
    }

    public class Cell(double start)
    {
        private readonly double[] slots = [1, 2, 3];

        public double Value = Math.Sin(start);

        public Cell? Next { get; set; }

        public double this[int i]
        {
            get => slots[i];
            set => slots[i] = Math.Atan(value);
        }
    }

    public sealed class HalfCell(double start) : Cell(start / 2);

    [Taylor(Order = 3)]
    public double AGetterInTheTargetRunsOnce(double x)
    {
        var dispenser = new Dispenser();
        double[] sums = [1, x, 3];
        for (int i = 0; i < Count; i++) sums[dispenser.Ticket] += x * x;
        return sums[0] + 2 * sums[1] + 4 * sums[2];
    }

    [Taylor(Order = 3)]
    public double AnIndexerIsUpdatedAtAComputedIndex(double x)
    {
        var dispenser = new Dispenser();
        List<double> list = [x, 2, 3];
        List<Cell> cells = [new(x), new(1)];
        list[Math.Abs(dispenser.Ticket - 1)] *= x;
        list[^(dispenser.Ticket + 1)] += x;
        cells[dispenser.Ticket - 1][dispenser.Ticket] -= x;
        return list[0] + 2 * list[1] + 4 * list[2] + cells[1][0] + dispenser.Ticket;
    }

    [Taylor(Order = 3)]
    public double APrimaryConstructorComputesItsBaseArgument(double x)
    {
        for (int i = 0; i < Count; i++) x = new HalfCell(x).Value;
        return x;
    }

    [Taylor(Order = 3)]
    public double AnInitializerFollowsAConstructorThatComputes(double x)
    {
        var cell = new Cell(x);
        for (int i = 0; i < Count; i++) cell = new Cell(cell.Value) { Next = cell, Value = cell.Value * x };
        return cell.Value + cell.Next!.Value;
    }
}
