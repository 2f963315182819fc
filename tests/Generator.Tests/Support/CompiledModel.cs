using System.Linq.Expressions;
using System.Reflection;

namespace DaruffGen.Generator.Tests;

/// <summary>Calls a loaded <c>[Taylor]</c> method and its expansion. It takes doubles, or one span and writes another.</summary>
internal sealed class CompiledModel
{
    private const BindingFlags AnyMember = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Static | BindingFlags.Instance | BindingFlags.DeclaredOnly;

    private readonly Func<double[], double[], double> plain;
    private readonly Func<double[], double[], TaylorMap> expand;
    private readonly int outputs;

    public CompiledModel(Type type, string name)
    {
        MethodInfo method = Annotated(type).Single(candidate => candidate.Name == name);
        TaylorAttribute attribute = method.GetCustomAttribute<TaylorAttribute>();
        Instance = method.IsStatic ? null : Activator.CreateInstance(type, nonPublic: true);
        (Variables, outputs) = (attribute.Variables > 0 ? attribute.Variables : method.GetParameters().Length, attribute.Outputs);
        plain = Bind<double>(method);
        expand = Bind<TaylorMap>(type.GetMethod(name + "Taylor", AnyMember));
    }

    public int Variables { get; }

    /// <summary>The object whose fields are the model's parameters.</summary>
    public object Instance { get; }

    public static CompiledModel Load(Assembly assembly, string type, string name) => new(assembly.GetType(type, throwOnError: true), name);

    public static IEnumerable<MethodInfo> Annotated(Type type) => type.GetMethods(AnyMember).Where(method => method.IsDefined(typeof(TaylorAttribute)));

    public double[] Plain(params double[] point)
    {
        double[] result = new double[outputs];
        double returned = plain(point, result);
        return outputs > 0 ? result : [returned];
    }

    public TaylorMap Expand(params double[] point) => expand(point, null);

    public void Set(string field, object value) => Instance.GetType().GetField(field, AnyMember).SetValue(Instance, value);

    // Reflection cannot pass spans, and expression trees can.
    private Func<double[], double[], T> Bind<T>(MethodInfo method)
    {
        ParameterExpression point = Expression.Parameter(typeof(double[])), result = Expression.Parameter(typeof(double[]));
        Expression call = Expression.Call(Instance is null ? null : Expression.Constant(Instance), method, method.GetParameters().Select<ParameterInfo, Expression>((parameter, i) =>
            parameter.ParameterType == typeof(double) ? Expression.ArrayIndex(point, Expression.Constant(i)) : Expression.Convert(i == 0 ? point : result, parameter.ParameterType)));
        return Expression.Lambda<Func<double[], double[], T>>(call.Type == typeof(T) ? call : Expression.Block(call, Expression.Default(typeof(T))), point, result).Compile();
    }
}
