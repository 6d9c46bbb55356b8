using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Programs.Simplex.Bases;
using RescaledLp.Fast.Proofs.Programs;

namespace RescaledLp.Fast.Programs.Simplex;

/// <summary>
/// The simplex from any start: fast pivots with ordinary tolerances, then the vertex is refined and offered to the proofs, and the
/// careful simplex goes on if they refuse it.
/// </summary>
internal sealed class SimplexSolver<V> : ILpMethod<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>Each turn of the dual or the primal method leaves smaller shifts for the other to clean up. More turns than this mean noise.</summary>
    private const int MostTurns = 8;

    /// <summary>The careful simplex starts again from the rows' basis only up to this many variables, since each of its pivots refines every vector.</summary>
    private const int MostVariablesToRestart = 2000;

    private readonly GivenProgram<V> given;
    private readonly Budget budget;
    private readonly Tableau<V> tableau;
    private readonly PivotCounter<V> counter;
    private readonly DualRatioTest<V> ratioTest;
    private readonly DualSimplex<V> dual;
    private readonly RowSifting<V> sifting;
    private readonly PrimalSimplex<V> primal;
    private readonly Refinement<V> refinement;
    private readonly VertexOffer<V> vertexOffer;
    private readonly CarefulSimplex<V> careful;
    private readonly Crossover<V> crossover;
    private bool isResuming;

    public SimplexSolver(Passes<V> passes, GivenProgram<V> given, Answer<V> answer, ProgressReport<V> progress)
    {
        (this.given, budget) = (given, passes.Budget);
        tableau = new(given, budget);
        counter = new(tableau, budget, progress);
        ratioTest = new(tableau);
        dual = new(tableau, ratioTest, counter);
        sifting = new(tableau, dual);
        primal = new(tableau, counter);
        refinement = new(given, tableau, budget);
        vertexOffer = new(tableau, refinement, answer);
        careful = new(passes, given, tableau, refinement, counter, answer);
        crossover = new(given, tableau, ratioTest, primal, counter, budget);
    }

    public int Pivots
    {
        [MethodImpl(Jit.Inline)]
        get => counter.Pivots;
    }

    /// <summary>The basis at which the last run found an optimum, since <see cref="Reset"/>.</summary>
    public Basis<V>? Vertex { [MethodImpl(Jit.Inline)] get; [MethodImpl(Jit.Inline)] private set; }

    /// <summary>Whether a run ends where the fast pivots do, with no proof, since its basis is only the start of another solve.</summary>
    public bool IsRough;

    [MethodImpl(Jit.Hot)]
    public void Carve(Workspace workspace)
    {
        tableau.Carve(workspace);
        ratioTest.Carve(workspace);
        dual.Carve(workspace);
        sifting.Carve(workspace, given.Rows);
        primal.Carve(workspace);
        refinement.Carve(workspace);
        careful.Carve(workspace);
        crossover.Carve(workspace);
    }

    [MethodImpl(Jit.Inline)]
    public void Reset() => (counter.Pivots, counter.Referee, counter.IsCalledOff, Vertex, IsRough, isResuming) = (0, null, false, null, false, false);

    /// <summary>Lets another method write over the memory, where sparse vectors count on finding their zeros again.</summary>
    [MethodImpl(Jit.Inline)]
    public void LendMemory()
    {
        tableau.Row.Whole();
        tableau.Column.Whole();
        dual.LendMemory();
    }

    [MethodImpl(Jit.Hot)]
    public LpStatus Run(LinearProgram program, Basis<V> basis, bool needsVertex) =>
        basis.TryLoad(program.Matrix, budget) ? Solve(program.Matrix, basis, isCold: true) : LpStatus.NumericalTrouble;

    /// <summary>A cold solve from a loaded basis, which ends without an answer as soon as the referee says no.</summary>
    [MethodImpl(Jit.Hot)]
    public LpStatus SolveWhile(Func<bool> referee, in MatrixView matrix, Basis<V> basis)
    {
        counter.Referee = referee;
        LpStatus status = Solve(matrix, basis, isCold: true);
        (counter.Referee, counter.IsCalledOff) = (null, false);
        return status;
    }

    /// <summary>The basic variables that are outside their bounds now.</summary>
    [MethodImpl(Jit.Hot)]
    public int CountViolations()
    {
        ref readonly Slots<V> basic = ref tableau.Basic;
        V count = default;
        for (int k = 0; k < basic.Value.Length; k += V.Count)
        {
            count += V.All(1) & V.Greater(basic.Violation(k), V.All(Tableau<V>.Feasible));
        }

        return (int)V.Sum(count);
    }

    /// <summary>Solves from a kept basis. Careful pivots are dear, so if it needs many of them it gives way to a cold solve.</summary>
    [MethodImpl(Jit.Inline)]
    public LpStatus Resume(in MatrixView matrix, Basis<V> basis)
    {
        isResuming = true;
        LpStatus status = Solve(matrix, basis, isCold: false);
        isResuming = false;
        return status;
    }

    /// <summary>Solves from a loaded basis. A cold one is the rows' own, which says nothing of where the optimum is.</summary>
    [MethodImpl(Jit.Hot)]
    public LpStatus Solve(in MatrixView matrix, Basis<V> basis, bool isCold)
    {
        if (!TryBegin(matrix, basis))
        {
            return LpStatus.NumericalTrouble;
        }

        tableau.Start();
        int culprit = -1;
        Outcome outcome = basis.IsFactored || tableau.TryFactor(Care.Fast) ? Optimize(isCold, out culprit) : Outcome.GaveUp;
        counter.Referee = null;
        return counter.IsCalledOff ? LpStatus.NumericalTrouble : Finish(matrix, outcome, culprit);
    }

    /// <summary>Solves from an interior pair in the caller's units: duals on the rows and x on the columns.</summary>
    [MethodImpl(Jit.Hot)]
    public LpStatus CrossOver(in MatrixView matrix, Basis<V> basis, Block<V> pair)
    {
        if (!basis.TryLoad(matrix, budget) || !TryBegin(matrix, basis))
        {
            return LpStatus.NumericalTrouble;
        }

        // A push that fails still leaves a basis to go on from.
        if (!crossover.TryRun(pair) && (budget.Stop != Stop.None || !tableau.TryRefactor(Care.Guess)))
        {
            return LpStatus.NumericalTrouble;
        }

        tableau.Restore();
        return Finish(matrix, Optimize(isCold: false, out int culprit), culprit);
    }

    /// <summary>Ends the rough runs, and gives the x and the duals of the basis that they reached, if there is one.</summary>
    [MethodImpl(Jit.Hot)]
    public bool TryTakeRoughVertex(out ReadOnlySpan<double> x, out ReadOnlySpan<double> duals)
    {
        bool isReached = Vertex is not null && budget.Stop == Stop.None;
        (Vertex, IsRough) = (null, false);
        x = isReached ? refinement.Columns(tableau.Nonbasic.Value, tableau.Basic.Value).Span : default;
        duals = isReached ? refinement.Duals(given.Sense * tableau.ObjectiveUnit, -1).Span : default;
        return isReached;
    }

    /// <summary>Writes the ranges that are asked for, at <see cref="Vertex"/>.</summary>
    [MethodImpl(Jit.Hot)]
    public bool TryFindRanges(in LpOutput output)
    {
        Ranging<V>.Costs(given, tableau, output.CostRanges, budget);
        Ranging<V>.Sides(given, tableau, output.SideRanges, budget);
        return !budget.Interrupted();
    }

    [MethodImpl(Jit.Inline)]
    private bool TryBegin(in MatrixView matrix, Basis<V> basis)
    {
        tableau.Attach(matrix, basis);
        dual.HasBoxes = false;
        counter.Allow(1000 + (20L * (given.Rows + given.Columns)));
        return counter.TryBegin();
    }

    /// <summary>Lets the dual and the primal method take turns until one ends with the true bounds and costs.</summary>
    [MethodImpl(Jit.Hot)]
    private Outcome Optimize(bool isCold, out int culprit)
    {
        (Outcome outcome, culprit) = (Outcome.GaveUp, -1);
        for (int turn = 0; turn < MostTurns; turn++, isCold = false)
        {
            tableau.ComputeReducedCosts();
            if (!isCold)
            {
                tableau.ComputeValues();
            }

            bool leftBox = false;
            if (isCold || !tableau.IsPrimalFeasible())
            {
                if (dual.MakeDualFeasible(boxes: isCold) || isCold)
                {
                    tableau.ComputeValues();
                }

                outcome = isCold && RowSifting<V>.Suits(given.Rows, given.Columns) && tableau.Basis is DenseBasis<V> dense
                    ? sifting.Run(dense, out culprit)
                    : dual.Run(out culprit);
                bool hadBoxes = dual.HasBoxes;
                leftBox = dual.RemoveBoxes();
                if (hadBoxes && !leftBox && outcome == Outcome.Optimal)
                {
                    // The way in from the boxes has cost the values some digits.
                    tableau.ComputeValues();
                }
            }
            else
            {
                outcome = primal.Run(out culprit);
            }

            if (outcome == Outcome.GaveUp || !(leftBox || (outcome == Outcome.Optimal && (tableau.AreCostsShifted || tableau.AreBoundsShifted))))
            {
                return outcome;
            }

            tableau.Restore();
        }

        return Outcome.GaveUp;
    }

    [MethodImpl(Jit.Hot)]
    private LpStatus Finish(in MatrixView matrix, Outcome outcome, int culprit)
    {
        bool isVertex = outcome == Outcome.Optimal && primal.TryPush(), isDone = IsRough || (isVertex && TryFastVertex(matrix));
        if (!isDone && outcome == Outcome.Optimal && budget.Stop == Stop.None && tableau.LeaveFarBounds())
        {
            // The optimal face may also have a vertex with ordinary numbers.
            isDone = Optimize(isCold: false, out culprit) == Outcome.Optimal && primal.TryPush() && TryFastVertex(matrix);
        }

        LpStatus status = isDone ? LpStatus.Optimal : GoOnCarefully(matrix, culprit);
        tableau.Save();
        if (status == LpStatus.Optimal)
        {
            Vertex = tableau.Basis;
            counter.Report(IsRough ? double.PositiveInfinity : 0);
        }

        return status;
    }

    [MethodImpl(Jit.Inline)]
    private bool TryFastVertex(in MatrixView matrix)
    {
        if (tableau.AreBoundsShifted)
        {
            tableau.Restore();
        }

        return vertexOffer.TryFast(matrix);
    }

    [MethodImpl(Jit.Hot)]
    private LpStatus GoOnCarefully(in MatrixView matrix, int culprit)
    {
        int variables = given.Rows + given.Columns;
        LpStatus status = LpStatus.NumericalTrouble;
        for (int start = 0; start < (variables <= MostVariablesToRestart && !isResuming ? 2 : 1) && status == LpStatus.NumericalTrouble && budget.Stop == Stop.None; start++)
        {
            if (start > 0)
            {
                tableau.Basis.Assign([], []);
                tableau.Start();
                Vectors<V>.Fill(tableau.Basic.Value, 0);
            }

            counter.Allow(isResuming ? 20 + Math.Min(given.Rows, given.Columns) : 1000 + (2L * variables));
            status = careful.Run(matrix, start == 0 ? culprit : -1);
        }

        return status;
    }
}
