template <class T, class U> void sort2(vector<T> &a, vector<U> &b) { sort_pairs(&a[0], &b[0], a.size()); }
