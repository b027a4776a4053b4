<!-- Joins person.xml. At a mass of 1 the links are near CADEN-7's. Each motor drives its link through
     an elastic cable, and has the friction that compensation leaves. Each cuff rides on a force
     sensor, and six springs strap it to the arm, so their forces are what that sensor feels. -->
<default>
  <default class="link"><joint damping="0.01" armature="0.001"/></default>
  <default class="motor">
    <general dyntype="filterexact" dynprm="$lag"/>
    <default class="shoulder">
      <joint frictionloss="$shoulder_friction" damping="0.25" armature="$shoulder_motor"/>
    </default>
    <default class="hinge">
      <joint frictionloss="$hinge_friction" damping="0.15" armature="$hinge_motor"/>
    </default>
    <default class="wrist">
      <joint frictionloss="$wrist_friction" damping="0.01" armature="$wrist_motor"/>
    </default>
  </default>
</default>
<worldbody>
  <body name="link1" pos="$misalignment" childclass="link">
    <joint name="q1" axis="1 0 0"/>
    <geom type="sphere" pos="0.1 0 0" size="0.06" mass="$link1_mass"/>
    <body name="link3">
      <joint name="q2" axis="0 1 0"/>
      <joint name="q3" axis="0 0 1"/>
      <geom type="capsule" fromto="0.05 0 0 0.05 0 -$upper_arm" size="0.05" mass="$link3_mass"/>
      <site name="upper_arm_sensor" pos="0 0 -$upper_arm_site"/>
      <body name="link5" pos="0 0 -$upper_arm">
        <joint name="q4" axis="1 0 0"/>
        <joint name="q5" axis="0 0 1"/>
        <geom type="capsule" fromto="0 0 0 0 0 -$forearm" size="0.05" mass="$link5_mass"/>
        <site name="forearm_sensor" pos="0 0 -$forearm_site"/>
        <body name="link7" pos="0 0 -$forearm">
          <joint name="q6" axis="0 1 0"/>
          <joint name="q7" axis="1 0 0"/>
          <geom type="sphere" pos="0 0 -0.04" size="0.04" mass="$link7_mass"/>
          <site name="hand_sensor" pos="0 0 -$hand_site"/>
        </body>
      </body>
    </body>
  </body>
  $rotors
</worldbody>
<tendon>$cables</tendon>
<actuator>$straps $motors</actuator>
