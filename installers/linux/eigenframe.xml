<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-eigenframe">
    <comment>Eigenframe project</comment>
    <sub-class-of type="application/json"/>
    <icon name="eigenframe"/>
    <glob pattern="*.eframe"/>
  </mime-type>
</mime-info>
