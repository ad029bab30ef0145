package io.renderfarm.dist;

import static com.tngtech.archunit.core.domain.JavaCall.Predicates.target;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.equivalentTo;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackage;
import static com.tngtech.archunit.core.domain.properties.HasOwner.Predicates.With.owner;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.renderfarm.api.internal.Internal;
import io.renderfarm.api.wire.JobSummary;
import io.renderfarm.client.lifecycle.JobLifecycle;
import io.renderfarm.client.tracker.InternalAccess;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

/** The boundaries that docs/architecture.md describes. */
class ArchitectureTest {
    private static final Set<String> SUPPORTED =
            Set.of("io.renderfarm.api", "io.renderfarm.api.plugin", "io.renderfarm.client.tracker");

    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(location -> !location.contains("test-classes"))
            .importPackages("io.renderfarm.api", "io.renderfarm.server", "io.renderfarm.client");

    private static void forbid(String from, String... to) {
        noClasses()
                .that()
                .resideInAPackage(from)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(to)
                .check(PRODUCT);
    }

    private static void confine(String library, String... to) {
        noClasses()
                .that()
                .resideOutsideOfPackages(to)
                .should()
                .dependOnClassesThat()
                .resideInAPackage(library)
                .check(PRODUCT);
    }

    @Test
    void serverAndClientShareOnlyTheApi() {
        forbid("io.renderfarm.api..", "io.renderfarm.server..", "io.renderfarm.client..");
        forbid("io.renderfarm.server..", "io.renderfarm.client..");
        forbid("io.renderfarm.client..", "io.renderfarm.server..");
    }

    @Test
    void imagingKnowsNothingOfRmiOrWorkers() {
        forbid("..server.imaging..", "java.rmi..", "..api.internal.net..", "..server.worker..", "..server.registry..");
    }

    @Test
    void whatTheFormatsShareKnowsNoFormat() {
        for (String shared : List.of("bytes", "metadata", "container", "codec", "colour", "resample", "picture")) {
            forbid("..imaging." + shared + "..", "..imaging.format..");
        }
    }

    @Test
    void aFormatKnowsNoEngine() {
        forbid("..imaging.format..", "..imaging.vips..", "..imaging.imageio..", "..imaging.pipeline..");
    }

    /** The ImageIO and libvips engines have adapters that are named after the format which they pass on. */
    @Test
    void aFormatsCodeLiesInItsOwnPackage() {
        for (String format : List.of("Jpeg", "Png", "Gif", "Webp", "Tiff", "Heif", "Svg", "Bmp", "Psd", "Pnm", "Tga")) {
            assertThat(PRODUCT.stream()
                            .filter(type -> type.isTopLevelClass()
                                    && type.getSimpleName().startsWith(format))
                            .filter(type -> type.getPackageName().contains(".imaging."))
                            .filter(type -> !Set.of("JpegDecoder", "WebpEncoder", "HeifCodecs")
                                    .contains(type.getSimpleName()))
                            .map(JavaClass::getPackageName))
                    .isNotEmpty()
                    .allMatch(name -> name.contains(".imaging.format." + format.toLowerCase(Locale.ROOT)));
        }
    }

    @Test
    void noPackageButTheWireRecordsAndTheFiltersHasOver30Files() {
        assertThat(PRODUCT.stream()
                        .map(JavaClass::getPackage)
                        .distinct()
                        .filter(each -> !each.getName().endsWith(".api.wire")
                                && !each.getName().endsWith(".imaging.filter")))
                .isNotEmpty()
                .allSatisfy(each -> assertThat(
                                each.getClasses().stream().filter(type -> type.isTopLevelClass() && !type.isArray()))
                        .as(each.getName())
                        .hasSizeLessThanOrEqualTo(30));
    }

    @Test
    void onlyTheClientsCheckAndTheWorkerRunBlender() {
        confine("..api.internal.blender..", "..api.internal.blender..", "..client.blend..", "..server.worker..");
    }

    @Test
    void theSchedulerHasNoThreadsNoIoAndNoClock() {
        forbid(
                "..client.farm.schedule..",
                "java.util.concurrent..",
                "java.io..",
                "java.nio..",
                "java.net..",
                "java.rmi..",
                "..client.farm");
        noClasses()
                .that()
                .resideInAPackage("..client.farm.schedule..")
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(System.class, Thread.class, Instant.class)
                .check(PRODUCT);
    }

    @Test
    void aJobsLifecycleKnowsNothingElseOfTheClientAndDoesNoIo() {
        noClasses()
                .that()
                .resideInAPackage("..client.lifecycle..")
                .should()
                .dependOnClassesThat(resideInAnyPackage(
                                "io.renderfarm.client..", "java.io..", "java.nio..", "java.net..", "java.rmi..")
                        .and(resideOutsideOfPackage("..client.lifecycle..")))
                .check(PRODUCT);
    }

    @Test
    void onlyTheLifecycleGivesTheClientsJobsAState() {
        noClasses()
                .that()
                .resideInAPackage("io.renderfarm.client..")
                .and()
                .doNotBelongToAnyOf(JobLifecycle.class)
                .should()
                .callConstructorWhere(target(owner(equivalentTo(JobSummary.class))))
                .check(PRODUCT);
    }

    /** The exceptions wait on a socket or a lock, or time their own work, and no clock of a test can hurry either. */
    @Test
    void whatDecidesByTheTimeIsGivenItsClock() {
        noClasses()
                .that()
                .haveNameNotMatching(
                        ".*\\.(Ticker|Guarded\\w*Socket|CoreTransport|Sender|Session|Listeners|Pipeline)\\b.*")
                .should()
                .accessTargetWhere(DescribedPredicate.describe(
                        "the system's clock",
                        access -> access.getTargetOwner().isEquivalentTo(System.class)
                                && access.getName().matches("nanoTime|currentTimeMillis")))
                .check(PRODUCT);
    }

    @Test
    void nothingBelowTheCommandLineDependsOnIt() {
        confine("..client.cli..", "..client.cli..");
    }

    @Test
    void theCommandLineReachesWorkersOnlyThroughTheTracker() {
        confine("..client.farm.schedule..", "..client.farm.schedule..", "..client.farm..", "..client.tracker..");
        confine("..client.farm..", "..client.farm..", "..client.tracker..");
    }

    @Test
    void onlyJobsUseTheTrackersInternalAccess() {
        noClasses()
                .that()
                .resideOutsideOfPackages("..client.tracker..", "..client.job..")
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(InternalAccess.class)
                .check(PRODUCT);
    }

    @Test
    void eachLibraryStaysInItsPackage() {
        confine("com.sun.jna..", "..imaging.vips..", "..text.harfbuzz..", "..imaging.natives..");
        confine("com.ibm.icu..", "..text.icu..");
        confine("org.apache.hc..", "..web.httpcore..");
        confine("com.google.zxing..", "..scene.zxing..");
        confine("com.fulcrumgenomics..", "..imaging.format.png..");
        confine("software.amazon..", "..store.bucket.aws..");
        confine("..store.bucket..", "..store.bucket..", "..store.lookup..");
        confine("picocli..", "..client.cli..");
        confine("io.prometheus..", "..client.watch.dashboard..");
        confine("org.bouncycastle..", "..server.certs..");
    }

    @Test
    void noTwoClassesShareASimpleName() {
        assertThat(PRODUCT.stream()
                        .filter(JavaClass::isTopLevelClass)
                        .map(JavaClass::getSimpleName)
                        .filter(name -> !name.equals("package-info")))
                .isNotEmpty()
                .doesNotHaveDuplicates();
    }

    @Test
    void packagesFormNoCycle() {
        slices().matching("io.renderfarm.(**)").should().beFreeOfCycles().check(PRODUCT);
    }

    @Test
    void everyPackageIsNullMarkedAndAllButTheSupportedAreInternal() {
        assertThat(PRODUCT.stream().map(JavaClass::getPackage).distinct()).allSatisfy(each -> {
            assertThat(each.isAnnotatedWith(NullMarked.class))
                    .as(each.getName())
                    .isTrue();
            assertThat(each.isAnnotatedWith(Internal.class))
                    .as(each.getName())
                    .isNotEqualTo(SUPPORTED.contains(each.getName()));
        });
    }

    @Test
    void theSupportedPackagesShowNoInternalType() {
        List<JavaClass> surface = PRODUCT.stream()
                .filter(type -> SUPPORTED.contains(type.getPackageName()) && isPublic(type))
                .filter(type -> !type.getName().startsWith(InternalAccess.class.getName()))
                .toList();
        assertThat(surface).isNotEmpty().allSatisfy(type -> {
            Stream<JavaClass> inMembers = type.getMembers().stream()
                    .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC))
                    .flatMap(member -> member.getAllInvolvedRawTypes().stream());
            assertThat(Stream.concat(inMembers, type.getAllClassesSelfIsAssignableTo().stream())
                            .map(JavaClass::getPackageName)
                            .filter(name -> name.startsWith("io.renderfarm")))
                    .as(type.getName())
                    .isSubsetOf(SUPPORTED);
        });
    }

    @Test
    void anInternalTypeIsPublicOnlyIfAnotherPackageNeedsIt() {
        assertThat(PRODUCT.stream()
                        .filter(type -> type.isTopLevelClass()
                                && isPublic(type)
                                && !SUPPORTED.contains(type.getPackageName())
                                && !isNeededOutside(type))
                        .map(JavaClass::getName))
                .isEmpty();
    }

    private static boolean isPublic(JavaClass type) {
        return type.getModifiers().contains(JavaModifier.PUBLIC);
    }

    /** Named by another package or by a public signature, or else an entry point. */
    private static boolean isNeededOutside(JavaClass type) {
        Predicate<JavaClass> itOrItsOwn =
                other -> other.equals(type) || other.getName().startsWith(type.getName() + "$");
        boolean named = PRODUCT.stream()
                .filter(itOrItsOwn)
                .flatMap(own -> own.getDirectDependenciesToSelf().stream())
                .anyMatch(use -> !use.getOriginClass().getPackageName().equals(type.getPackageName()));
        boolean inSignature = type.getPackage().getClasses().stream()
                .filter(other -> isPublic(other) && !itOrItsOwn.test(other))
                .flatMap(other -> other.getMembers().stream())
                .anyMatch(member -> member.getModifiers().contains(JavaModifier.PUBLIC)
                        && member.getAllInvolvedRawTypes().contains(type));
        boolean service = type.getRawInterfaces().stream()
                .anyMatch(contract -> contract.getPackageName().endsWith(".api.internal.spi"));
        boolean constants = type.getFields().stream()
                .anyMatch(field -> field.getModifiers().containsAll(Set.of(JavaModifier.PUBLIC, JavaModifier.STATIC))
                        && field.getRawType().isPrimitive());
        return named
                || inSignature
                || service
                || constants
                || type.tryGetMethod("main", String[].class).isPresent();
    }
}
