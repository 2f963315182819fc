namespace DaruffGen.Generator.Reading;

/// <summary>Hands the user's names to nodes, so that generated code reads like the model.</summary>
internal static class NameHints
{
    public static Value Give(Value value, string name)
    {
        if (value is Scalar { Node: { IsConstant: false, Name.Length: 0 } node })
        {
            IEnumerable<char> allowed = name.Where(letter => char.IsLetterOrDigit(letter) || letter == '_');
            node.Name = new string([.. allowed.SkipWhile(letter => !char.IsLetter(letter))]);
        }
        else if (value is Struct fields)
        {
            foreach (Field field in fields.Fields.Values)
            {
                Give(field.Value, name + field.Member.Declared().Name);
            }
        }

        return value;
    }
}
