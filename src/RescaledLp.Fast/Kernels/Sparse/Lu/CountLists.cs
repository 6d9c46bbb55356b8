using System.Runtime.CompilerServices;

namespace RescaledLp.Fast.Kernels.Sparse.Lu;

/// <summary>
/// Rows or columns in doubly linked lists, one for each number of entries. The list of count c has its head at node −1 − c,
/// and ends there too, so that linking never branches.
/// </summary>
internal readonly unsafe struct CountLists
{
    private readonly Node* nodes;

    public CountLists(Workspace workspace, int size) => nodes = workspace.Items<Node>((2L * size) + 1) + size + 1;

    [MethodImpl(Jit.Inline)]
    public void Clear(int largestCount)
    {
        for (int head = -1 - largestCount; head < 0; head++)
        {
            nodes[head].Next = nodes[head].Previous = head;
        }
    }

    /// <summary>The first member with this count, or a negative number.</summary>
    [MethodImpl(Jit.Inline)]
    public int First(int count) => nodes[-1 - count].Next;

    /// <summary>The next member with the same count, or a negative number.</summary>
    [MethodImpl(Jit.Inline)]
    public int Next(int member) => nodes[member].Next;

    [MethodImpl(Jit.Inline)]
    public void Add(int member, int count)
    {
        int head = -1 - count, next = nodes[head].Next;
        nodes[member].Next = next;
        nodes[member].Previous = head;
        nodes[next].Previous = nodes[head].Next = member;
    }

    [MethodImpl(Jit.Inline)]
    public void Remove(int member)
    {
        int next = nodes[member].Next, previous = nodes[member].Previous;
        nodes[previous].Next = next;
        nodes[next].Previous = previous;
    }

    private struct Node
    {
        public int Next, Previous;
    }
}
