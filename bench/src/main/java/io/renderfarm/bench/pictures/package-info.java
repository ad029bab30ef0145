/** Times renderfarm beside sharp, vipsthumbnail and Thumbnailator on real photos. It also checks what each one wrote. */
@NullMarked
package io.renderfarm.bench.pictures;

import org.jspecify.annotations.NullMarked;
