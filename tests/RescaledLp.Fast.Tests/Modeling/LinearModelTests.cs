using static RescaledLp.Fast.Tests.ModelText;

namespace RescaledLp.Fast.Tests;

public class LinearModelTests
{
    private readonly LinearModel model = new();
    private readonly Variable x;
    private readonly Variable y;

    public LinearModelTests()
    {
        x = model.AddVariable("x");
        y = model.AddVariable("y", -1, 5);
    }

    [Fact]
    public void Variables_move_to_the_left_and_constants_to_the_right()
    {
        model.Add((2 * x) + y <= 10, "cap");
        model.Add(x + 1 >= (y * 3) - 2);
        model.Add(4 == -(x - y) / 2);
        model.Add(1, x + y + 0.5, 3, "range");
        model.Maximize((3 * (x + 2)) - y);

        Assert.Equal(
            "max 3 -1 + 6; cap [-inf 10] 2 1; #2 [-3 inf] 1 -3; #3 [-4 -4] 0.5 -0.5; range [0.5 2.5] 1 1; x [0 inf]; y [-1 5]",
            Describe(model));
    }

    [Fact]
    public void A_side_of_1e20_or_more_is_infinite()
    {
        y.Lower = double.MinValue;
        y.Upper = 1e20;
        model.Add(2 * x <= double.PositiveInfinity);
        model.Add(-1e20, x - 1e19, 1e30);

        Assert.Equal("min 0 0 + 0; #1 [-inf inf] 2 0; #2 [-inf inf] 1 0; x [0 inf]; y [-inf inf]", Describe(model));
    }

    [Fact]
    public void A_sum_of_200000_terms_needs_no_deep_recursion()
    {
        LinearExpression sum = 0;
        for (int i = 0; i < 100_000; i++)
        {
            sum = x + sum - y;
        }

        model.Minimize(sum);
        Assert.Equal([100_000, -100_000], model.ToProgram().Cost.ToArray());
    }

    [Fact]
    public void A_shared_part_without_variables_is_expanded_once_too()
    {
        LinearExpression doubled = 1;
        for (int i = 0; i < 200; i++)
        {
            doubled += doubled;
        }

        model.Minimize(doubled + x);
        Assert.Equal((1, Math.ScaleB(1, 200)), (x.Cost, model.Offset));
    }

    [Fact]
    public void A_part_less_itself_leaves_no_rounding()
    {
        LinearExpression part = (0.1 * x) + (0.2 * x);
        Assert.Equal(0, model.Add(part + y <= part).GetCoefficient(x));
    }

    [Fact]
    public void A_shared_part_is_expanded_once_and_not_once_a_path()
    {
        LinearExpression doubled = x + 1;
        for (int i = 0; i < 200; i++)
        {
            doubled += doubled;
        }

        model.Minimize(doubled);
        Assert.Equal(Math.ScaleB(1, 200), model.ToProgram().Cost[0]);
        Assert.Equal(Math.ScaleB(1, 200), model.ToProgram().Offset);
    }

    [Fact]
    public void An_expression_is_unchanged_by_those_built_from_it()
    {
        var total = LinearExpression.Sum(model.Variables);
        model.Add(total + x <= 1);
        model.Add(total - x <= 2);
        model.Add(total <= 3);

        Assert.Equal("min 0 0 + 0; #1 [-inf 1] 2 1; #2 [-inf 2] 0 1; #3 [-inf 3] 1 1; x [0 inf]; y [-1 5]", Describe(model));
    }

    [Fact]
    public void Names_find_what_was_added_and_a_default_name_avoids_a_given_one()
    {
        var named = model.Add(x <= 1, "#2");
        var unnamed = model.Add(x <= 2);

        Assert.Same(y, model.GetVariable("y"));
        Assert.Same(named, model.GetConstraint("#2"));
        Assert.Equal("#2_", unnamed.Name);
        Assert.Contains("'Y'", Assert.Throws<KeyNotFoundException>(() => model.GetVariable("Y")).Message);
    }

    [Fact]
    public void Misuse_names_its_cause_and_leaves_the_model_as_it_was()
    {
        model.Add(x <= 1, "cap");
        string before = Describe(model);
        var stranger = new LinearModel().AddVariable("z");

        Refused("'z' belongs to another model", () => model.Add(x + stranger <= 1));
        Refused("'z' belongs to another model", () => model.Maximize(stranger));
        Refused("coefficient of 'x' must be finite", () => model.Add(double.NaN * x <= 1));
        Refused("coefficient of 'x' overflows", () => model.Add(1e200 * (1e200 * x) <= 1));
        Refused("NaN", () => model.Add(x <= double.NaN));
        Refused("constant term must be finite", () => model.Minimize(x + double.PositiveInfinity));
        Refused("constant term is undefined", () => model.Add(x + double.PositiveInfinity <= double.PositiveInfinity));
        Refused("lower limit of 'far'", () => model.Add(x >= double.PositiveInfinity, "far"));
        Refused("upper limit of 'w'", () => model.AddVariable("w", 0, double.NaN));
        Refused("lower limit of 'y'", () => y.Lower = double.NaN);
        Refused("already has a variable named 'x'", () => model.AddVariable("x"));
        Refused("already has a constraint named 'cap'", () => model.Add(y <= 1, "cap"));
        Assert.Throws<DivideByZeroException>(() => x / 0);
        Assert.Equal(before, Describe(model));

        static void Refused(string cause, Action action) => Assert.Contains(cause, Assert.Throws<ArgumentException>(action).Message);
    }
}
