package io.renderfarm.api.internal.net;

import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;

/** Makes a value of any type that a remote method names, by reflection, so that no new wire type goes untested. */
final class Samples {
    private final Random random;
    private final Set<Class<?>> made;

    /** Adds each record and enum class that it makes to {@code made}. */
    Samples(long seed, Set<Class<?>> made) {
        this.random = new Random(seed);
        this.made = made;
    }

    Object of(Type type) throws ReflectiveOperationException {
        if (type instanceof ParameterizedType generic) {
            return collection(generic);
        }
        Class<?> plain = (Class<?>) type;
        if (plain.isSealed() && plain.isInterface()) {
            return of(pick(plain.getPermittedSubclasses()));
        }
        if (plain.isEnum()) {
            made.add(plain);
            return pick(plain.getEnumConstants());
        }
        if (plain.isRecord()) {
            made.add(plain);
            RecordComponent[] parts = plain.getRecordComponents();
            Object[] values = new Object[parts.length];
            for (int i = 0; i < parts.length; i++) {
                values[i] = of(parts[i].getGenericType());
            }
            Class<?>[] types = Stream.of(parts).map(RecordComponent::getType).toArray(Class<?>[]::new);
            return plain.getDeclaredConstructor(types).newInstance(values);
        }
        return switch (plain.getSimpleName()) {
            case "void" -> null;
            case "boolean", "Boolean" -> random.nextBoolean();
            case "int", "Integer" -> 1 + random.nextInt(100);
            case "long", "Long" -> random.nextLong();
            case "float", "Float" -> random.nextFloat();
            case "double", "Double" -> random.nextDouble();
            case "String" -> "Zürich-" + random.nextInt();
            case "byte[]" -> new byte[] {(byte) random.nextInt(), 2, 3};
            default -> throw new AssertionError("no sample of " + plain);
        };
    }

    /** The JDK has other classes for none, one or two, and more elements, and for each way of building a list. */
    private Object collection(ParameterizedType type) throws ReflectiveOperationException {
        Type[] parts = type.getActualTypeArguments();
        Map<Object, Object> entries = new LinkedHashMap<>();
        for (int size = random.nextInt(5); size > 0; size--) {
            entries.put(of(parts[0]), of(parts[parts.length - 1]));
        }
        if (type.getRawType() == Map.class) {
            return Map.copyOf(entries);
        }
        if (type.getRawType() == Set.class) {
            return Set.copyOf(entries.keySet());
        }
        return switch (random.nextInt(3)) {
            case 0 -> List.copyOf(entries.values());
            case 1 -> entries.values().stream().toList();
            default -> new ArrayList<>(entries.values());
        };
    }

    private <T> T pick(T[] choices) {
        return choices[random.nextInt(choices.length)];
    }

    /** Every class that the arguments and results of an interface's methods can hold. */
    static Set<Class<?>> typesReachableFrom(Class<?> remote) {
        Set<Class<?>> found = new HashSet<>();
        for (Method method : remote.getMethods()) {
            collect(method.getGenericReturnType(), found);
            Stream.of(method.getGenericParameterTypes()).forEach(type -> collect(type, found));
        }
        return found;
    }

    private static void collect(Type type, Set<Class<?>> found) {
        if (type instanceof ParameterizedType generic) {
            Stream.of(generic.getActualTypeArguments()).forEach(part -> collect(part, found));
        } else if (type instanceof Class<?> plain && found.add(plain)) {
            if (plain.isRecord()) {
                Stream.of(plain.getRecordComponents()).forEach(part -> collect(part.getGenericType(), found));
            } else if (plain.isSealed()) {
                Stream.of(plain.getPermittedSubclasses()).forEach(kind -> collect(kind, found));
            }
        }
    }
}
