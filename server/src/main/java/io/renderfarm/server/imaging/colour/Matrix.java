package io.renderfarm.server.imaging.colour;

/** A 3 by 3 matrix. */
final class Matrix {
    private final double[] cells;

    /** Takes the nine cells row by row. */
    Matrix(double... cells) {
        this.cells = cells;
    }

    static Matrix diagonal(double a, double b, double c) {
        return new Matrix(a, 0, 0, 0, b, 0, 0, 0, c);
    }

    /** Rows and columns wrap around. */
    double at(int row, int column) {
        return cells[3 * (row % 3) + column % 3];
    }

    /** One component of the product with a vector. */
    double row(int row, double x, double y, double z) {
        return cells[3 * row] * x + cells[3 * row + 1] * y + cells[3 * row + 2] * z;
    }

    double[] times(double[] v) {
        return new double[] {row(0, v[0], v[1], v[2]), row(1, v[0], v[1], v[2]), row(2, v[0], v[1], v[2])};
    }

    Matrix times(Matrix other) {
        double[] product = new double[9];
        for (int i = 0; i < product.length; i++) {
            product[i] = row(i / 3, other.at(0, i), other.at(1, i), other.at(2, i));
        }
        return new Matrix(product);
    }

    /** Not finite if there is none. */
    Matrix inverse() {
        double determinant = row(0, cofactor(0, 0), cofactor(0, 1), cofactor(0, 2));
        double[] inverse = new double[9];
        for (int i = 0; i < inverse.length; i++) {
            inverse[i] = cofactor(i % 3, i / 3) / determinant;
        }
        return new Matrix(inverse);
    }

    private double cofactor(int row, int column) {
        return at(row + 1, column + 1) * at(row + 2, column + 2) - at(row + 1, column + 2) * at(row + 2, column + 1);
    }
}
