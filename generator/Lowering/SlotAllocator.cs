namespace DaruffGen.Generator.Lowering;

/// <summary>Gives each polynomial a slot, reusing the one freed last because it is still in the cache.</summary>
internal static class SlotAllocator
{
    /// <summary>Returns the number of slots. The first <paramref name="reserved"/> are assigned already.</summary>
    public static int Assign(List<Instruction> instructions, int reserved)
    {
        var lastUse = new Dictionary<Polynomial, Instruction>();
        foreach (Instruction instruction in instructions)
        {
            foreach (Polynomial touched in Touched(instruction))
            {
                lastUse[touched] = instruction;
            }
        }

        var free = new Stack<int>();
        int count = reserved;
        foreach (Instruction instruction in instructions)
        {
            if (instruction.Result is { Slot: Polynomial.Unassigned } result)
            {
                result.Slot = free.Count > 0 ? free.Pop() : count++;
            }

            foreach (Polynomial dead in Touched(instruction).Where(touched => ReferenceEquals(lastUse[touched], instruction) && touched.Slot >= reserved))
            {
                free.Push(dead.Slot);
            }
        }

        return count;
    }

    private static IEnumerable<Polynomial> Touched(Instruction instruction) => instruction.Operands.Append(instruction.Result).OfType<Polynomial>().Distinct();
}
