# The Debian package. Included by install.mk.
#
# It is compiled with Debian's flags, hardened, and so in a folder of its own. DEB_BUILD_OPTIONS and
# DEB_CFLAGS_APPEND work as they do for any package.

DEB_STAGE    := $(STAGE)/debian/trias
ARCHITECTURE  = $(shell dpkg --print-architecture)
DEB_FILE      = build/trias_$(VERSION)_$(ARCHITECTURE).deb
DEBIAN_FLAGS  = DEB_BUILD_MAINT_OPTIONS=hardening=+all DEB_CFLAGS_MAINT_PREPEND=$(LTO) \
                dpkg-buildflags --export=cmdline

.PHONY: deb deb-contents

# Debian keeps zsh's and Vim's files in folders of its own.
deb-contents: $(GENERATED) $(REFERENCE) | $(AFTER_SETUP)
	rm -rf $(DEB_STAGE)
	flags=$$($(DEBIAN_FLAGS)) && \
	    eval "$(MAKE) install BUILD=build/deb DESTDIR=$(DEB_STAGE) PREFIX=/usr $$flags"
	strip --remove-section=.comment $(DEB_STAGE)/usr/bin/*
	cd $(DEB_STAGE)/usr/share && gzip -9n man/*/* && \
	    mv zsh/site-functions zsh/vendor-completions && mv vim/vimfiles vim/addons
	install -d $(DEB_STAGE)/usr/share/doc/trias
	cp -R README.md examples $(DEB_STAGE)/usr/share/doc/trias

# dpkg-shlibdeps reads the dependencies from the programs, but only where there is a debian/control.
deb: deb-contents
	@$(call say,pack,$(DEB_FILE))
	install -d $(DEB_STAGE)/DEBIAN
	touch $(STAGE)/debian/control
	cd $(DEB_STAGE) && find usr -type f | LC_ALL=C sort | xargs -d '\n' md5sum > DEBIAN/md5sums
	depends=$$(cd $(STAGE) && dpkg-shlibdeps -O debian/trias/usr/bin/*) && \
	size=$$(du -sk --apparent-size $(DEB_STAGE)/usr | cut -f1) && \
	sed -e 's/@VERSION@/$(VERSION)/' -e 's/@ARCHITECTURE@/$(ARCHITECTURE)/' -e "s/@SIZE@/$$size/" \
	    -e "s/@DEPENDS@/$${depends#*=}/" src/make/control.in > $(DEB_STAGE)/DEBIAN/control
	chmod -R u=rwX,go=rX $(DEB_STAGE)
	dpkg-deb --root-owner-group --build $(DEB_STAGE) $(DEB_FILE) >/dev/null
